"""Training the network of phone states."""
