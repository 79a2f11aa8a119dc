"""Finding the lines of a script in a long recording, and where to cut them out."""
