"""Front ends: from a transcript to words, morae and phones."""
