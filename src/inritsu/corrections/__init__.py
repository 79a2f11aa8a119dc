"""The user's corrections: a log of edits, each anchored to its audio and text, that is laid over the import."""
