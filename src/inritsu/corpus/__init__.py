"""Stage 0: importing a corpus, cutting long takes into clips, and recognising speech that has no transcript."""
