"""Views of records for a person to check: their order, the cards of the review page, and the page itself."""
