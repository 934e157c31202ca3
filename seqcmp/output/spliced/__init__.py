"""The fields and text of spliced alignments."""
