"""Training and measuring the shipped Mandarin models."""
