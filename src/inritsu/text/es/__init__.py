"""Spanish text: numbers and abbreviations, phones, syllables, stress and accent groups."""
