"""The fields and text of multiple alignments."""
