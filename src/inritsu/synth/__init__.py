"""The HMM voice: hidden semi-Markov models of WORLD features, and the comparison of labelling criteria with them."""
