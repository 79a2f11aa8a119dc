"""Files in general: text as people save it, safe writing, and stored models."""
