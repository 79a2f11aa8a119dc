"""Stages 1 to 6 as steps that take records and give records, and the runner that calls them."""
