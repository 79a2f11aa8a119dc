"""The aligner: an HMM-GMM trained on the corpus that it aligns."""
