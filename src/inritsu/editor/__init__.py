"""`inritsu review`: a local server that keeps each edit of the review page, and labels again what it changes."""
