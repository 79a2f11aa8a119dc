"""Training the two networks that judge recordings: the head that hears damage, and the network of speakers."""
