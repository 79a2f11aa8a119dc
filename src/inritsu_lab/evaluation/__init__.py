"""Scores and error analyses that only the experiments in egs/ use."""
