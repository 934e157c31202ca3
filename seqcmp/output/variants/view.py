"""The fields and formats of variants, and of the summary of each sample."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from operator import attrgetter

from seqcmp.model.errors import advise
from seqcmp.model.variants import ALIGNED, ROTATED_NOTE, SampleVariants
from seqcmp.output.escaping import visible
from seqcmp.output.fields import Field, extra_field, field
from seqcmp.output.html.writers import variant_writers
from seqcmp.output.stream import OutputStream
from seqcmp.output.variants.text import Setting, write_summaries, write_variants
from seqcmp.output.view import LINE_FORMATS, View, Writer

_IDS = [Field(side, attrgetter(side), is_id=True) for side in "ab"]
_VARIANT_FIELDS = [
    *_IDS,
    *map(field, ["type", "position", "end", "ref", "alt", "a_position", "strand", "effects"]),
    extra_field("genes"),
]
_SUMMARY_FIELDS = [
    *_IDS,
    *map(field, ["strand", "snps", "insertions", "deletions", "missing"]),
    Field("coverage", lambda sample: _rounded(sample.coverage)),
    Field("identity", lambda sample: _rounded(sample.identity)),
    *map(extra_field, ["status", "unaligned", "score", "algorithm", "exact"]),
]


@dataclass(frozen=True)
class _SamplesView(View):
    """Every writer is given samples. A line format writes a line for each of their variants, unless it summarises."""

    is_summary: bool = False

    def writer(self, format_name: str, field_names: Sequence[str] = ()) -> Writer:
        inner = super().writer(format_name, field_names)

        def write(out: OutputStream, samples: Iterable[SampleVariants]) -> None:
            samples = _with_advice(samples)
            is_by_variant = format_name in LINE_FORMATS and not self.is_summary
            inner(out, (each for sample in samples for each in sample.variants) if is_by_variant else samples)

        return write


def variants_view(setting: Setting, summary: bool) -> View:
    pages = variant_writers(setting, summary)
    if summary:
        return _SamplesView(_SUMMARY_FIELDS, {"text": write_summaries, **pages}, "score", is_summary=True)
    writers: dict[str, Writer] = {"text": partial(write_variants, setting), **pages}
    if setting.alphabet.is_nucleic:
        writers["vcf"] = partial(_write_vcf, setting)
    return _SamplesView(_VARIANT_FIELDS, writers)


def _write_vcf(setting: Setting, out: OutputStream, samples: Iterable[SampleVariants]) -> None:
    from seqcmp.output.formats.vcf import write_vcf

    write_vcf(setting.references, out, samples)


def _rounded(share: float | None) -> float | None:
    """Only all is 1."""
    return share if share is None or share == 1 else min(round(share, 6), 0.999999)


def _with_advice(samples: Iterable[SampleVariants]) -> Iterator[SampleVariants]:
    """A sample with no line would otherwise pass for an identical one."""
    first, count, unproved = None, 0, 0
    for sample in samples:
        if sample.note == ROTATED_NOTE:
            advise(
                "circular",
                f"{visible(sample.a)} and its reference look like circles cut at different places; use --circular",
            )
        if sample.status != ALIGNED:
            first, count = first or sample, count + 1
        unproved += bool(sample.covered) and not sample.exact
        yield sample
    if first:
        others = f" ({count - 1:,} more did not align in one piece, as --summary shows)" if count > 1 else ""
        called = "only a part of it is called" if first.covered else "no variant is called"
        advise(
            "unaligned",
            f"{visible(first.a)} is {first.status}, and {called}{others}; `seqcmp dotplot` shows how it lies",
        )
    if unproved:
        advise(
            "unproved",
            f"for {unproved:,} of the samples, the alignment is not proved to be the best; --summary says which",
        )
