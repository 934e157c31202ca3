"""The fields, text and matrices of distances."""
