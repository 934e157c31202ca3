"""The public function for the variants of samples."""

import os
from collections.abc import Iterable

from seqcmp.api.arguments import Letters, one_or_several, records_of
from seqcmp.compare.requests import MatrixSource, ScoringRequest
from seqcmp.model.alphabet import Alphabet
from seqcmp.model.errors import SeqcmpError
from seqcmp.model.numbers import Number
from seqcmp.model.record import Record
from seqcmp.model.resources import DEFAULT_MAX_MEMORY, Resources
from seqcmp.model.sizes import parse_size
from seqcmp.model.variants import DEFAULT_MIN_QUALITY, SampleVariants, Variant


class Variants(list[Variant]):
    """The variants of each sample in turn. `samples` has each one's own, and tells identical from unaligned."""

    def __init__(
        self, samples: list[SampleVariants], references: list[Record], alphabet: Alphabet, scoring: str
    ) -> None:
        super().__init__(variant for sample in samples for variant in sample.variants)
        self.samples = samples
        self._setting = references, alphabet, scoring

    def _repr_html_(self) -> str:
        from seqcmp.output.html.notebook import variants_html
        from seqcmp.output.variants.text import Setting

        return variants_html(self.samples, Setting(*self._setting))


def variants(
    samples: "Letters | Iterable[Letters]",
    reference: "Letters | Iterable[Letters]",
    *,
    annotation: str | os.PathLike[str] | None = None,
    genetic_code: int | None = None,
    circular: bool = False,
    strand: str | None = None,
    min_quality: int = DEFAULT_MIN_QUALITY,
    matrix: "MatrixSource | None" = None,
    match: Number | None = None,
    mismatch: Number | None = None,
    gap_open: Number | None = None,
    gap_extend: Number | None = None,
    alphabet: str = "auto",
    algo: str = "auto",
    max_memory: int | str = DEFAULT_MAX_MEMORY,
) -> Variants:
    """How each sample differs from the record of the reference that it fits, on either strand.

    A reference that is a SeqRecord gives its CDS features and its topology, and a sample its qualities.
    The keywords are the options of `seqcmp variants`.
    """
    from seqcmp.compare.variants.comparer import VariantsComparer
    from seqcmp.compare.variants.reference import with_annotation
    from seqcmp.compare.variants.scoring import SampleScoring

    first, second = one_or_several(samples, "variants"), one_or_several(reference, "variants")
    if not second:
        raise SeqcmpError("the reference holds no sequence")
    chosen, records = records_of(first + second, alphabet, keep_features=True)
    scoring = SampleScoring.of(ScoringRequest(matrix, match, mismatch, gap_open, gap_extend), chosen)
    references = with_annotation(records[len(first) :], None if annotation is None else os.fspath(annotation), circular)
    comparer = VariantsComparer.of(references, scoring, algo, strand, genetic_code, min_quality)
    comparer.problem.check_name(algo)
    resources = Resources(parse_size(max_memory))
    called = [comparer.variants_of(sample, resources) for sample in records[: len(first)]]
    return Variants(called, references, chosen, scoring.description)
