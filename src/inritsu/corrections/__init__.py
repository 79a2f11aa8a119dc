"""The user's corrections: each belongs to a stretch of audio and to the transcript that it was made for."""
