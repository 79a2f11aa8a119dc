"""What people read: tables of results, and the review of doubtful utterances."""
