"""The page of variants: a map for each record of the reference, a summary, and each sample's changes."""

from collections import Counter
from collections.abc import Iterator, Sequence
from io import BytesIO

from seqcmp.model.numbers import counted
from seqcmp.model.variants import SampleVariants
from seqcmp.output.escaping import clipped
from seqcmp.output.html.parts import Facts, Heading, Medium, Note, Part, Section, Table, check_lines
from seqcmp.output.html.variant_map import VariantMap
from seqcmp.output.stream import OutputStream
from seqcmp.output.variants.text import (
    SUMMARY_HEADINGS,
    Setting,
    effect_text,
    place_and_change,
    reference_entries,
    remarks,
    summary_cells,
    verdict,
)

_MOST_MARKS = {Medium.HTML: 100_000, Medium.SVG: 100_000, Medium.NOTEBOOK: 1200}  # of a map
# A picture or a notebook lists changes only if they are few.
_MOST_SAMPLES, _MOST_CHANGES, _MOST_NOTEBOOK_MAPS = 20, 30, 3
_MOST_TABLE_ROWS = 3000
_MAP_LINES = 15
_LONGEST_CELL = 60
_COUNTS = range(3, 9)  # the summary's columns of numbers


def variants_page(
    samples: Sequence[SampleVariants], medium: Medium, setting: Setting, is_summary: bool = False
) -> list[Part]:
    plain, references = OutputStream(BytesIO()), setting.references
    who = clipped(samples[0].a, 80) if len(samples) == 1 else counted(len(samples), "sample")
    what = clipped(references[0].id, 80) if len(references) == 1 else counted(len(references), "record")
    entries = [*reference_entries(setting, plain), ("Scoring", setting.scoring)]
    if len(samples) == 1:
        entries.append(("Sample", f"{samples[0].a}  {verdict(setting, plain, samples[0])}"))
        entries += [("", remark) for remark in remarks(samples[0])]
    elif samples:
        entries.append(("Samples", _statuses(samples)))
    parts: list[Part] = [Heading(f"Variants of {who} against {what}"), Facts(entries), *_maps(samples, medium, setting)]
    return parts + (_every_list if medium is Medium.HTML else _short_lists)(samples, setting, is_summary)


def _every_list(samples: Sequence[SampleVariants], setting: Setting, is_summary: bool) -> list[Part]:
    if len(samples) == 1 and not is_summary:
        return _changes(samples, setting)
    parts: list[Part] = [Table(SUMMARY_HEADINGS, list(map(summary_cells, samples)), _COUNTS, is_index=not is_summary)]
    are_many = sum(len(sample.variants) for sample in samples) > _MOST_TABLE_ROWS
    for number, sample in enumerate([] if is_summary else samples, 1):
        notes = [Note(verdict(setting, OutputStream(BytesIO()), sample), is_quiet=False), *map(Note, remarks(sample))]
        parts.append(Section([Heading(sample.a, 2), *notes, *_changes([sample], setting, are_many)], number))
    return parts


def _short_lists(samples: Sequence[SampleVariants], setting: Setting, is_summary: bool) -> list[Part]:
    parts: list[Part] = []
    if len(samples) > 1 or is_summary:
        rows = [[clipped(cell, _LONGEST_CELL) for cell in summary_cells(each)] for each in samples[:_MOST_SAMPLES]]
        parts.append(Table(SUMMARY_HEADINGS, rows, _COUNTS))
    if len(samples) > _MOST_SAMPLES:
        parts.append(Note(f"The table has the first {_MOST_SAMPLES} of {len(samples):,} samples."))
    if is_summary:
        return parts
    if (count := sum(len(each.variants) for each in samples)) > _MOST_CHANGES:
        return [*parts, Note(f"The list of {count:,} variants and missing runs is left out.")]
    return parts + _changes(samples, setting)


def _statuses(samples: Sequence[SampleVariants]) -> str:
    counts = Counter(sample.status for sample in samples)
    unproved = sum(not sample.exact for sample in samples)
    heuristic = f"; {unproved:,} by a heuristic, and not proved the best" * bool(unproved)
    return ", ".join(f"{count:,} {status}" for status, count in sorted(counts.items())) + heuristic


def _maps(samples: Sequence[SampleVariants], medium: Medium, setting: Setting) -> Iterator[Part]:
    groups: dict[str | None, list[SampleVariants]] = {}
    for sample in samples:
        groups.setdefault(sample.b, []).append(sample)
    records = [record for record in {each.id: each for each in setting.references}.values() if record.id in groups]
    check_lines(_MAP_LINES * len(records), medium)
    shown = records[:_MOST_NOTEBOOK_MAPS] if medium is Medium.NOTEBOOK else records
    for record in shown:
        if len(setting.references) > 1:
            yield Heading(f"On {record.id}", 2)
        yield from VariantMap(record, setting.alphabet, groups[record.id], _MOST_MARKS[medium]).parts()
    if len(shown) < len(records):
        yield Note(f"The maps of {counted(len(records) - len(shown), 'more record')} are left out.")


def _changes(samples: Sequence[SampleVariants], setting: Setting, are_many: bool = False) -> list[Part]:
    is_several = len(samples) > 1
    rows = [
        [*[clipped(each.a, _LONGEST_CELL)] * is_several, *place_and_change(each, setting.alphabet), effect_text(each)]
        for sample in samples
        for each in sample.variants
    ]
    headings = [*["sample"] * is_several, "position", "change", "effect" * any(row[-1] for row in rows)]
    return [Table(headings, rows, {headings.index("position")}, is_one_of_many=are_many)] if rows else []
