"""Writing records in the forms that other tools read, and selecting records by their measures."""
