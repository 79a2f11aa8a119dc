"""Audio, and what is measured from it."""
