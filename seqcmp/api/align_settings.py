"""The arguments of `align` besides the two sequences, as one value."""

from collections.abc import Iterable
from dataclasses import fields
from typing import TYPE_CHECKING, Any, NamedTuple

from seqcmp.compare.requests import (
    GapRegionsSource,
    GapTableSource,
    MatrixSource,
    ScoringRequest,
    check_genetic_code_is_used,
)
from seqcmp.compare.schemes import scheme_of
from seqcmp.model.alignment import AlignModel
from seqcmp.model.alphabet import Alphabet
from seqcmp.model.encoding import Encoder
from seqcmp.model.ends import free_ends_of
from seqcmp.model.numbers import Number
from seqcmp.model.resources import DEFAULT_MAX_MEMORY
from seqcmp.model.scheme import Scheme

if TYPE_CHECKING:
    from seqcmp.compare.align import AlignComparer

_SCORING = [each.name for each in fields(ScoringRequest)]


class AlignSettings(NamedTuple):
    """In the order of `align`'s parameters, so that a plain tuple of those can stand for it."""

    mode: str = "global"
    matrix: "MatrixSource | None" = None
    match: Number | None = None
    mismatch: Number | None = None
    gap_open: Number | None = None
    gap_extend: Number | None = None
    gap: Number | None = None
    gap_log: Number | None = None
    gap_table: "GapTableSource | None" = None
    gap_regions: "GapRegionsSource | None" = None
    free_ends: str | Iterable[str] = ()
    strand: str = "forward"
    ambiguous: str = "literal"
    circular: bool = False
    alphabet: str = "auto"
    ignore_case: bool = False
    algo: str = "auto"
    max_memory: int | str = DEFAULT_MAX_MEMORY
    codons: bool = False
    genetic_code: int | None = None

    def model(self, alphabet: Alphabet) -> AlignModel:
        request = ScoringRequest(*[getattr(self, name) for name in _SCORING])
        check_genetic_code_is_used(self.codons, self.genetic_code)
        scheme: Scheme
        if self.codons:
            from seqcmp.compare.codons import check_pair_settings, codon_scheme

            check_pair_settings(self.strand, self.circular, self.algo)
            scheme = codon_scheme(request, alphabet, self.genetic_code, self.ambiguous)
        else:
            scheme = scheme_of(request, Encoder(alphabet, self.ignore_case), self.ambiguous)
        return AlignModel(self.mode, free_ends_of(self.mode, self.free_ends), scheme, self.circular)

    def comparer(self, alphabet: Alphabet) -> "AlignComparer":
        from seqcmp.compare.align import AlignComparer

        return AlignComparer(self.model(alphabet), self.algo, self.strand)

    def changed(self) -> dict[str, Any]:
        """Those that are not at their defaults."""
        given = zip(self._field_defaults.items(), self, strict=True)
        return {name: value for (name, usual), value in given if type(value) is not type(usual) or value != usual}
