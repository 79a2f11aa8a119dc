"""Tachibana, Nagano, Kurata, Nishimura and Babaguchi, "Automatic Accent Labeling for a Text-to-Speech System"."""
