"""The quality of a recording, as a head on the pretrained encoder hears it."""
