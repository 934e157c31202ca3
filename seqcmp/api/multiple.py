"""The public function for aligning several sequences."""

from collections.abc import Iterable, Mapping, Set

from seqcmp.api.arguments import Letters, is_letters, records_of, resources_of
from seqcmp.compare.multiple import MultipleComparer
from seqcmp.compare.requests import MatrixSource, ScoringRequest, check_genetic_code_is_used
from seqcmp.compare.schemes import scheme_of
from seqcmp.model.encoding import Encoder
from seqcmp.model.errors import SeqcmpError
from seqcmp.model.multiple import MultipleAlignment
from seqcmp.model.numbers import Number
from seqcmp.model.resources import DEFAULT_MAX_MEMORY


def align_multiple(
    sequences: Iterable[Letters],
    *,
    matrix: "MatrixSource | None" = None,
    match: Number | None = None,
    mismatch: Number | None = None,
    gap_open: Number | None = None,
    gap_extend: Number | None = None,
    gap: Number | None = None,
    strand: str = "forward",
    local: bool = False,
    codons: bool = False,
    genetic_code: int | None = None,
    alphabet: str = "auto",
    ignore_case: bool = False,
    algo: str = "auto",
    max_memory: int | str = DEFAULT_MAX_MEMORY,
) -> MultipleAlignment:
    """Aligns the sequences with each other. The result's `exact` says whether its sum of pairs is proved the highest.

    Each keyword means what the flag of that name means to `seqcmp align multiple`.
    """
    if is_letters(sequences) or isinstance(sequences, Set | Mapping):
        raise TypeError(f"align_multiple takes a list of sequences, not a {type(sequences).__name__}")
    if not (listed := list(sequences)):
        raise SeqcmpError("there are no sequences to align; give at least one")
    check_genetic_code_is_used(codons, genetic_code)
    chosen, records = records_of(listed, alphabet)
    request = ScoringRequest(matrix, match, mismatch, gap_open, gap_extend, gap)
    settings = algo, not request.names_gap_costs, strand, local
    if codons:
        from seqcmp.compare.codons import MultipleCodonComparer, codon_scheme
        from seqcmp.reading.coding import check_coding

        of_codons = codon_scheme(request, chosen, genetic_code)
        for record in records:
            check_coding(record, of_codons.code_number)
        return MultipleCodonComparer(of_codons, *settings).align(records, resources_of(max_memory))
    scheme = scheme_of(request, Encoder(chosen, ignore_case))
    return MultipleComparer(scheme, *settings).align(records, resources_of(max_memory))
