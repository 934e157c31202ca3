"""Database search: every separate region in which two sequences reach a local score."""
