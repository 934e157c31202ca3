"""A tree in the terminal and as a figure."""
