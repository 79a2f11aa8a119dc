"""Whisper's encoder (Radford et al.), frozen: fetching it, preparing it for onnxruntime, and running it."""
