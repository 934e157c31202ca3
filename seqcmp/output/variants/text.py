"""Variants for people: a line for each sample, then a table of its changes."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from math import floor
from textwrap import wrap
from typing import NamedTuple

from rich.cells import cell_len

from seqcmp.model.alphabet import Alphabet
from seqcmp.model.numbers import counted
from seqcmp.model.record import Record
from seqcmp.model.variants import (
    ALIGNED,
    INSERTION,
    MISSING,
    ROTATED_NOTE,
    SNP,
    Consequence,
    SampleVariants,
    Span,
    Variant,
    changed_letters,
    consequences_of,
)
from seqcmp.output.escaping import visible
from seqcmp.output.stream import OutputStream
from seqcmp.output.terminal import palette
from seqcmp.output.terminal.header import record_entry, write_header
from seqcmp.output.terminal.table import write_table

SUMMARY_HEADINGS = (
    *("sample", "reference", "strand"),
    *("snps", "insertions", "deletions", "missing", "coverage", "identity", "note"),
)
_MOST_LETTERS = 12  # of an indel
_MOST_CHANGES = 6  # in one gene, on one line
_MOST_LISTED = 8  # records or spans


class Setting(NamedTuple):
    """What holds for every sample of a run."""

    references: Sequence[Record]
    alphabet: Alphabet
    scoring: str


def write_variants(setting: Setting, out: OutputStream, samples: Iterable[SampleVariants]) -> None:
    samples = iter(samples)
    first = list(islice(samples, 1))  # so that a run that fails on its first sample prints nothing
    if not out.continues:
        write_header(out, [*reference_entries(setting, out), ("Scoring", setting.scoring)])
    records = {record.id: record for record in setting.references}
    for sample in chain(first, samples):
        out.write(f"\n{out.paint(visible(sample.a), palette.HEADING)}  {verdict(setting, out, sample)}\n")
        record = records.get(sample.b or "")
        for remark in remarks(sample):
            out.write_lines(f"  {line}" for line in (wrap(remark, out.width - 2) if out.width else [remark]))
        if record and sample.variants:
            out.write_lines(_table(setting, out, sample.variants, record))


def write_summaries(out: OutputStream, samples: Iterable[SampleVariants]) -> None:
    write_table(out, SUMMARY_HEADINGS, map(summary_cells, samples), range(3, 9), not out.continues)


def summary_cells(sample: SampleVariants) -> list[str]:
    counts = [sample.snps, sample.insertions, sample.deletions, sample.missing]
    numbers = [*(f"{each:,}" for each in counts), _percent(sample.coverage), _percent(sample.identity or 0)]
    shown = [sample.strand, *numbers] if sample.strand else [""] * 7
    return [sample.a, sample.b or "", *shown, ", ".join(sample_notes(sample))]


def sample_notes(sample: SampleVariants) -> list[str]:
    notes = [sample.status] if sample.status != ALIGNED else ["identical"] * _is_identical(sample)
    notes += [f"{counted(sample.unaligned, 'letter')} not aligned"] * bool(sample.covered and sample.unaligned)
    return notes + ["not proved"] * (not sample.exact)


def reference_entries(setting: Setting, out: OutputStream) -> Iterator[tuple[str, str]]:
    records = setting.references
    for number, record in enumerate(records[:_MOST_LISTED]):
        facts = ["circular"] * record.circular + [counted(len(record.features), "gene")] * bool(record.features)
        description = "  ".join(filter(None, [", ".join(facts), record.description.removeprefix(record.id).strip()]))
        shown = Record(record.id, record.letters, description, record.before, record.after)
        yield record_entry(out, "" if number else "Reference", shown, setting.alphabet)
    if len(records) > _MOST_LISTED:
        yield "", f"and {len(records) - _MOST_LISTED:,} more"


def _is_identical(sample: SampleVariants) -> bool:
    return not sample.variants and sample.coverage == 1 and not sample.unaligned


def verdict(setting: Setting, out: OutputStream, sample: SampleVariants) -> str:
    where = [f"on {visible(sample.b)}"] if sample.b and len(setting.references) > 1 else []
    where += ["reverse strand"] * (sample.strand == "-")
    suffix = f"  ({', '.join(where)})" if where else ""
    status = "" if sample.status == ALIGNED else out.paint(sample.status, palette.DIFFERENT)
    if not sample.covered:
        return f"{status}: no variant is called{suffix}"
    if _is_identical(sample):
        return out.paint("identical", palette.SAME) + suffix
    substitution = "SNP" if setting.alphabet.is_nucleic else "substitution"
    counts = {substitution: sample.snps, "insertion": sample.insertions, "deletion": sample.deletions}
    found = ", ".join(counted(count, noun) for noun, count in counts.items() if count) or "identical where it is called"
    return f"{status}: {found}{suffix}" if status else found + suffix


def remarks(sample: SampleVariants) -> Iterator[str]:
    if sample.note:
        remedy = "use --circular" if sample.note == ROTATED_NOTE else "`seqcmp dotplot` shows how it lies"
        yield f"{sample.note[0].upper()}{sample.note[1:]}; {remedy}."
    if sample.covered and sample.coverage < 1:
        spans = ", ".join(map(_span, sample.covered[:_MOST_LISTED])) + ", ..." * (len(sample.covered) > _MOST_LISTED)
        missing = f", with {sample.missing:,} missing" if sample.missing else ""
        yield f"Covers {spans}{missing}: {_percent(sample.coverage)} of the reference is called."
    if sample.covered and sample.unaligned:
        yield f"Not aligned: {counted(sample.unaligned, 'letter')} of the sample."
    if not sample.exact:
        yield "A heuristic: shared words chose this result, and a better one is not ruled out."


def _table(setting: Setting, out: OutputStream, variants: list[Variant], record: Record) -> Iterator[str]:
    cells = [place_and_change(each, setting.alphabet) for each in variants]
    headings = ("position", "change")
    left, middle = (max(map(len, column)) for column in zip(headings, *cells, strict=True))
    effect = "effect" if record.features else ""
    yield out.paint(f"  {headings[0]:>{left}}  {headings[1]:<{middle}}  {effect}".rstrip(), palette.HEADING)
    indent = left + middle + 6
    for (place, change), variant in zip(cells, variants, strict=True):
        line = f"  {place:>{left}}  {change}"
        if variant.type == MISSING:
            yield out.paint(line, palette.QUIET)
            continue
        used = indent
        for number, (word, style) in enumerate(word for each in consequences_of(variant) for word in _words(each)):
            if not number:
                line = line.ljust(indent)
            elif out.width and used + 1 + cell_len(word) > out.width:
                yield line
                line, used = " " * indent, indent
            else:
                line, used = line + " ", used + 1
            line, used = line + out.paint(word, style), used + cell_len(word)
        yield line


def place_and_change(variant: Variant, alphabet: Alphabet) -> tuple[str, str]:
    if variant.type == MISSING:
        return _span((variant.position, variant.end)), f"missing {variant.end - variant.position + 1:,}"
    if variant.type == SNP:
        between = ">" if alphabet.is_nucleic else variant.position
        return f"{variant.position:,}", f"{variant.ref}{between}{variant.alt}"
    span, letters = changed_letters(variant)
    shown = letters if len(letters) <= _MOST_LETTERS else letters[: _MOST_LETTERS - 3] + "..."
    if variant.type == INSERTION:
        return f"after {span[0]:,}", f"ins {len(letters):,} {shown}"
    return _span(span), f"del {len(letters):,} {shown}"


def effect_text(variant: Variant) -> str:
    return " ".join(word for each in consequences_of(variant) for word, _ in _words(each))


def is_grave(change: str) -> bool:
    return change == "frameshift" or "*" in change or change[:-1] == "M1"


def _words(consequence: Consequence) -> Iterator[tuple[str, str]]:
    """With their styles. What breaks a protein stands out most."""
    gene, changes = visible(consequence.gene), list(consequence.changes)
    if not changes:
        yield f"{gene} {consequence.note}", palette.QUIET
        return
    hidden = len(changes) - _MOST_CHANGES
    for number, change in enumerate(changes):
        if hidden > 0 and _MOST_CHANGES - 2 <= number < len(changes) - 1:
            if number == _MOST_CHANGES - 2:
                yield f"({hidden + 1:,} more)", palette.QUIET
            continue
        shown = change if len(change) <= 2 * _MOST_LETTERS else change[: 2 * _MOST_LETTERS - 3] + "..."
        yield f"{gene}:{shown}", palette.DIFFERENT if is_grave(change) else palette.HEADING
    if consequence.note:
        yield f"({consequence.note})", palette.QUIET


def _span(span: Span) -> str:
    return f"{span[0]:,}" if span[0] == span[1] else f"{span[0]:,}-{span[1]:,}"


def _percent(share: float) -> str:
    """Rounded down, so that only all is 100%."""
    return "100%" if share == 1 else f"{floor(share * 10_000 + 1e-6) / 100:.2f}%"
