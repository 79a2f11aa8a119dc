"""Training the shipped networks. Only this package imports PyTorch, which is in the `train` extra."""
