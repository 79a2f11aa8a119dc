"""Models of a speaker's prosody: durations, pauses and F0 from text."""
