"""Telling speakers apart by voice: an embedding of each clip, and the grouping of those embeddings."""
