"""The names of formats, which help lists without loading their writers."""

FIELD_FORMATS = ("json", "tsv", "csv")  # every View has them
FIGURE_FORMATS = ("png", "svg", "pdf")
PAGE_FORMATS = ("html", "svg")

# The endings of -o that choose the format. Any other in SUFFIX_FORMATS only earns a warning.
CHOOSING_SUFFIXES = {"html": "html", "htm": "html", **{name: name for name in FIGURE_FORMATS}}

# These mark the best of a query's alignments, or give it one line, and so must see all its pairs in one shard.
BY_QUERY_FORMATS = ("sam", "paf", "matrix", "phylip")

# The format that a file's name suggests.
SUFFIX_FORMATS = {
    **{name: name for name in (*FIELD_FORMATS, "sam", "paf", "vcf", "bed")},
    **dict.fromkeys(["fasta", "fa", "fas", "fna", "faa", "afa", "mfa"], "fasta"),
    **dict.fromkeys(["clustal", "aln", "clw"], "clustal"),
    **dict.fromkeys(["phylip", "phy"], "phylip"),
    **dict.fromkeys(["emboss", "needle", "water"], "emboss"),
    **dict.fromkeys(["gff3", "gff"], "gff3"),
    **dict.fromkeys(["newick", "nwk", "nw", "tre", "tree", "treefile", "dnd"], "newick"),
    "jsonl": "json",
    "ndjson": "json",
    "tab": "tsv",
    "bam": "sam",
    "xls": "csv",
    "xlsx": "csv",
}
