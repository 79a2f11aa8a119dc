"""Readers and writers for the label files of other tools."""
