"""What each subcommand of `inritsu` does."""
