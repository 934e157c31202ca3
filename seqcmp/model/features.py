"""What an annotated file says of a molecule: its topology, and the stretches that code for proteins."""

from typing import NamedTuple


class FeaturePart(NamedTuple):
    """Counted from 0 with the end left out, on the forward strand of the whole record."""

    start: int
    end: int
    strand: int = 1  # or -1


class CodingFeature(NamedTuple):
    """A CDS. Its bases are those of its parts in turn, each reverse-complemented if its strand is -1."""

    name: str  # one word, and not always unique
    # In the order of translation. One that crosses the origin is two. Where the ribosome slips back, they overlap.
    parts: tuple[FeaturePart, ...]
    codon_start: int = 1  # which of the first three bases starts a codon
    transl_table: int | None = None  # NCBI's number, if the file gives one
    slippage: bool = False
    partial_start: bool = False  # the gene starts before these parts, so their first codon is no start codon
    partial_end: bool = False
    pseudo: bool = False  # it makes no protein


class Annotation(NamedTuple):
    circular: bool = False
    features: tuple[CodingFeature, ...] = ()
