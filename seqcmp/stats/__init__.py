"""What the score of a local alignment is worth: bits, E-values, and the part of it that low complexity explains."""
