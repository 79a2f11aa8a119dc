"""Moving the aligner's boundaries, which fall on frames, to where they most likely are."""
