"""A writer for each format that other programs read."""
