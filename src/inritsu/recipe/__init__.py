"""Recipe directories: making one, reading what its stages wrote, and writing its out/."""
