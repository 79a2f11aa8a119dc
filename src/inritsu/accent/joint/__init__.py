"""The default labeller: one search for boundaries and nuclei, on a text score and a self-taught acoustic score."""
