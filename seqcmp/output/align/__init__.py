"""The fields and text of pairwise alignments."""
