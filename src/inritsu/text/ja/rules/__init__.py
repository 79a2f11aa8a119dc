"""Japanese as people write it. Each module has the rules for one kind of writing."""
