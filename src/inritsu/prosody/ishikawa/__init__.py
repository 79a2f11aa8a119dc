"""Japanese: Ishikawa and Ebihara, "On the global F0 shape model using a transition network"."""
