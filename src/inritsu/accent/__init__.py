"""Japanese accent phrases and nuclei, from text and audio."""
