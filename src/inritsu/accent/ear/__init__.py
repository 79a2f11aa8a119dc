"""The ear: a shipped network that hears accents in the F0 of any speaker."""
