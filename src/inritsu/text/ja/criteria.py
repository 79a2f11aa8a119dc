"""The ways of writing accent phrases that Takahashi et al. compare."""
