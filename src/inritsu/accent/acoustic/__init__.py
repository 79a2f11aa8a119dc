"""The acoustic accent model: a shipped network that scores accents from the F0 of any speaker."""
