"""The names of formats, which help lists without loading their writers."""

FIELD_FORMATS = ("json", "tsv", "csv")  # every View has them
FIGURE_FORMATS = ("png", "svg", "pdf")

# These mark the best of a query's alignments, or give it one line, and so must see all its pairs in one shard.
BY_QUERY_FORMATS = ("sam", "paf", "matrix", "phylip")
