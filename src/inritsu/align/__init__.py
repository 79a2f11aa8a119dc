"""Aligning transcripts to recordings: one interface and one search, with a neural model or Rendel's HMMs behind."""
