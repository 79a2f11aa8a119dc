"""Spanish: López-Gonzalo and Rodríguez-García, "Statistical methods in data-driven modeling of Spanish prosody"."""
