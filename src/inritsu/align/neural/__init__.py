"""Aligning with a network of phone states that was trained beforehand, on many voices."""
