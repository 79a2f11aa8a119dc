"""Labels of what was really said, for people who build speech synthesis voices.

The commands, recipes and files are the public interface (docs/architecture.md). These modules are internal.
"""
