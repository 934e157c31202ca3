"""The output of `seqcmp variants`."""
