"""The stages that label speech, for a corpus or for one recording."""
