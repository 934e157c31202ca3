"""A short sequence in a long one: seeds find the places that could be best, and only those are aligned."""
