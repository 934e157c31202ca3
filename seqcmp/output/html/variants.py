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

_MOST_MAP_ROWS = {Medium.HTML: 1000, Medium.SVG: 1000, Medium.NOTEBOOK: 20}
# A picture or a notebook lists changes only if they are few.
_MOST_SAMPLES, _MOST_CHANGES, _MOST_NOTEBOOK_MAPS = 20, 30, 3
_MAP_LINES = 15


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

    is_whole = medium is Medium.HTML
    listed = samples if is_whole else samples[:_MOST_SAMPLES]
    is_detailed = not is_summary and (
        is_whole or (len(listed) == len(samples) and sum(len(each.variants) for each in samples) <= _MOST_CHANGES)
    )
    if len(samples) > 1 or not is_detailed:
        rows = [[clipped(cell, 10**6 if is_whole else 60) for cell in summary_cells(each)] for each in listed]
        parts.append(Table(SUMMARY_HEADINGS, rows, range(3, 9), is_index=is_whole and is_detailed))
    if is_detailed and len(samples) == 1:
        parts += _changes(samples[0], setting)
    elif is_detailed:
        for number, sample in enumerate(samples, 1):
            notes = [Note(verdict(setting, plain, sample), is_quiet=False), *map(Note, remarks(sample))]
            parts.append(Section([Heading(sample.a, 2), *notes, *_changes(sample, setting)], number * is_whole))
    elif not is_summary or len(listed) < len(samples):
        rest = "--format html lists" if medium is Medium.SVG else "The list and its .samples hold"
        some = f"The table has the first {len(listed)} of {len(samples):,} samples. " * (len(listed) < len(samples))
        parts.append(Note(f"{some}{rest} every {'sample' if is_summary else 'change'}."))
    return parts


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
    most_rows = _MOST_MAP_ROWS[medium]
    check_lines(sum(_MAP_LINES + min(len(groups[record.id]), most_rows) for record in records), medium)
    shown = records[:_MOST_NOTEBOOK_MAPS] if medium is Medium.NOTEBOOK else records
    for record in shown:
        if len(setting.references) > 1:
            yield Heading(f"On {record.id}", 2)
        yield from VariantMap(record, setting.alphabet, groups[record.id], most_rows).parts()
    if len(shown) < len(records):
        yield Note(f"The maps of {counted(len(records) - len(shown), 'more record')} are left out.")


def _changes(sample: SampleVariants, setting: Setting) -> list[Part]:
    rows = [[*place_and_change(each, setting.alphabet), effect_text(each)] for each in sample.variants]
    return [Table(["position", "change", "effect" * any(row[2] for row in rows)], rows, {0})] if rows else []
