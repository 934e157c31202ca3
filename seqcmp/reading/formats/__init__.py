"""A parser for each format, and the parts that several share."""
