"""The public function for spliced alignment."""

from seqcmp.api.arguments import Letters, records_of, resources_of
from seqcmp.compare.requests import SHORTEST_INTRON, SpliceRequest
from seqcmp.model.numbers import Number
from seqcmp.model.resources import DEFAULT_MAX_MEMORY
from seqcmp.model.spliced_alignment import SplicedAlignment


def align_spliced(
    rna: Letters,
    genome: Letters,
    *,
    match: Number | None = None,
    mismatch: Number | None = None,
    gap_open: Number | None = None,
    gap_extend: Number | None = None,
    gap: Number | None = None,
    intron: Number | None = None,
    no_signal: Number | None = None,
    min_intron: int = SHORTEST_INTRON,
    strand: str = "both",
    alphabet: str = "auto",
    algo: str = "auto",
    max_memory: int | str = DEFAULT_MAX_MEMORY,
) -> SplicedAlignment:
    """An optimal alignment of a transcript with a genome, across introns.

    Each keyword means what the flag of that name means to `seqcmp align spliced`. Unrelated sequences have an
    optimum too, so check `significant` before taking `exons` for a gene.
    """
    from seqcmp.compare.spliced import SplicedComparer, spliced_scheme

    chosen, (a, b) = records_of([rna, genome], alphabet)
    request = SpliceRequest(match, mismatch, gap_open, gap_extend, gap, intron, no_signal, min_intron)
    (found,) = SplicedComparer(spliced_scheme(request, chosen), algo, strand).compare(a, b, resources_of(max_memory))
    assert isinstance(found, SplicedAlignment)
    return found
