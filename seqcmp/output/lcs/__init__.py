"""The fields and text of common subsequences."""
