"""The fields, text and formats of the sites of patterns."""
