"""The names of the distances, which help lists without loading NumPy."""

EDIT_METRICS = ("levenshtein", "indel", "weighted")  # the cheapest edits, wherever they fall
PLAIN_SITE_METRICS = ("identity", "snps", "poisson", "kimura")  # these skip ambiguity codes unless told otherwise
SITE_METRICS = ("p", "jc69", "k2p", *PLAIN_SITE_METRICS)  # from the gap-free columns of an alignment
COLUMN_METRICS = ("hamming", *SITE_METRICS)
METRICS = (*EDIT_METRICS, *COLUMN_METRICS)

SHARE_METRICS = tuple(name for name in SITE_METRICS if name != "snps")  # not counts
NUCLEOTIDE_METRICS = ("jc69", "k2p", "snps")
PROTEIN_METRICS = ("poisson", "kimura")

AMBIGUITY_RULES = ("literal", "match", "skip")
