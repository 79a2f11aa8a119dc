"""Faults made on purpose, so that the right answer is known: for calibrating, measuring and testing."""
