"""Reading what the stages of a recipe wrote."""
