"""A recipe on disk: its paths, its settings, its tables, its models and its outputs."""
