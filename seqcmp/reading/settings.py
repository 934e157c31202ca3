"""What a user may say about how inputs are read."""

from dataclasses import dataclass

# "raw" is a sequence with no header. "text" is a whole file, exactly as it is.
INPUT_FORMATS = (
    *("auto", "fasta", "fastq", "genbank", "embl", "swiss", "uniprot-xml", "gff3", "pir", "abi", "snapgene", "twobit"),
    *("clustal", "stockholm", "phylip", "nexus", "msf", "table", "lines", "raw", "text"),
)


@dataclass(frozen=True)
class ReadSettings:
    strings: bool = False
    alphabet: str = "auto"
    input_format: str = "auto"
    a_id: str | None = None
    b_id: str | None = None
    a_range: str | None = None  # START-END, as typed
    b_range: str | None = None
    keep_gaps: bool = False  # `-` and `.` stay, as `-`
    keep_features: bool = False  # records get their CDS features
    # If one input may be nucleotides and the other protein: the names of A's alphabet and of B's, or `auto`.
    side_alphabets: tuple[str, str] | None = None
