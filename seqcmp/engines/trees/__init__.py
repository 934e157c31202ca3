"""Builds a tree from the distances between sequences."""
