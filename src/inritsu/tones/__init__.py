"""Mandarin as it was spoken: the tone of each syllable and the break after it. The text proposes, and F0 decides."""
