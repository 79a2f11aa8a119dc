"""Rendel, Sorin, Hoory and Breen's aligner: an HMM-GMM trained on the corpus that it aligns."""
