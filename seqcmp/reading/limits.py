"""Bounds on what is held at once, so that a wrong file or a huge archive cannot fill the memory."""

from collections.abc import Iterable

from seqcmp.model.errors import SeqcmpError

RECORD = 500_000_000  # letters; twice the longest human chromosome
ENTRY = 800_000_000  # characters of a GenBank entry or the like, with its layout and annotation
HEADER = 10_000_000  # characters
FILLER = 20_000_000  # characters in a row that are neither header nor sequence
BINARY_FILE = 100_000_000  # bytes of a trace, a SnapGene file, or a 2bit file that is compressed or piped in
SMALL_ENTRY = 20_000_000  # characters of a PIR or UniProt XML entry, or of a SnapGene file's features
ANNOTATION = 4_000_000_000  # characters of GFF3 above its sequences, which are not held
ALIGNMENT = 100_000_000  # characters of a NEXUS or MSF file
ROWS = 5_000_000  # lines of a PHYLIP, MSF or NEXUS file, or of the genes in a GFF3 file
NAME_LOOKUPS = 500_000_000  # rows times names of a NEXUS or MSF file, since Biopython searches the names for each row
TABLE_FILE = 5_000_000  # characters of a matrix, a gap table or a BED file


def too_long(place: str, what: str, limit: int) -> SeqcmpError:
    return SeqcmpError(f"{place}: {what} is past the limit of {limit:,} characters; split or shorten it")


def too_many_lines(name: str) -> SeqcmpError:
    return SeqcmpError(f"{name}: the content is past the limit of {ROWS:,} lines; split it, or convert it to FASTA")


def check_name_lookups(name: str, rows: int, names: int) -> None:
    if rows * names > NAME_LOOKUPS:
        raise SeqcmpError(f"{name} has too many sequences to read in this format ({names:,}); convert it to FASTA")


def joined(chunks: Iterable[str], name: str, limit: int) -> str:
    pieces, size = [], 0
    for chunk in chunks:
        pieces.append(chunk)
        size += len(chunk)
        if size > limit:
            raise too_long(name, "the content", limit)
    return "".join(pieces)
