"""Gaussians, context trees, search and transforms, shared by every model."""
