"""What stages 7 to 9 read and keep: the data of the prosody models, the HMM voice and the labelling criteria."""
