"""The hits of a database search."""
