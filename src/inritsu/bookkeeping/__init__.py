"""What a recipe remembers between runs: which stages are current, and which outputs the user has edited."""
