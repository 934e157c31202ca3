"""Database search: its scoring and statistics, the strands and frames that are compared, and the hits."""
