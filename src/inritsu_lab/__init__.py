"""Code that only trains the shipped models or runs experiments. A checkout has it, and the wheel does not."""
