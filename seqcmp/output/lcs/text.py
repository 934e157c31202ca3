"""A common subsequence for people: a header, the inputs with it marked, and any table or proof."""

from collections.abc import Iterable, Iterator, Sequence
from string import ascii_uppercase
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from rich.cells import cell_len

from seqcmp.model.numbers import counted
from seqcmp.model.subsequence import LcsResult
from seqcmp.output.escaping import visible
from seqcmp.output.lcs.letters import letters_of
from seqcmp.output.lcs.rows import write_lined_up
from seqcmp.output.stream import OutputStream
from seqcmp.output.terminal import palette
from seqcmp.output.terminal.blocks import Row, write_blocks
from seqcmp.output.terminal.dp_table import DpTable, write_dp_key, write_dp_table
from seqcmp.output.terminal.header import count_entry, engine_entry, record_entry, write_header

_PROBLEMS = {
    None: "longest common subsequence",
    "a": "longest piece of A that is a subsequence of B",
    "both": "longest common substring",
}
_STYLES = (palette.QUIET, palette.SAME)
_WIDTH_IN_A_PIPE = 80
_CONTEXT = 10  # words or lines on each side of a contiguous result
# Blocks take turns, so that one can be told from the next.
_MARKS = np.frombuffer(b" ^~", np.uint8)


def write_subsequences(out: OutputStream, results: Iterable[LcsResult]) -> None:
    for index, result in enumerate(results):
        if result.number <= 1:
            out.write("\n\n" if index or out.continues else "")
            write_header(out, _entries(out, result))
        if result.number:
            _write_listed(out, result)
        elif result.length:
            _write_one(out, result)
        if result.table:
            a, b = (units.take(np.arange(len(units))) for units in result.units)
            write_dp_table(out, DpTable(a, b, *result.table))
            write_dp_key(out)
        if result.cover is not None:
            _write_cover(out, result)


def _entries(out: OutputStream, result: LcsResult) -> Iterator[tuple[str, str]]:
    variant = result.variant
    noun = "letter" if variant.unit == "char" else variant.unit
    for index, (record, units) in enumerate(zip(result.records, result.units, strict=True)):
        label = ascii_uppercase[index] if len(result.records) <= len(ascii_uppercase) else str(index + 1)
        if variant.reads_text:
            part = f"{units.before + 1:,}-{units.before + len(units):,} of " if units.before or units.after else ""
            yield label, f"{visible(record.id)}  {part}{counted(units.before + len(units) + units.after, noun)}"
        else:
            yield record_entry(out, label, record, result.alphabet)
    notes = {
        f"in blocks of {counted(variant.block or 0, noun)}": variant.block,
        f"by {noun}s": variant.unit != "char" and not variant.block,
        "in any frame of B": variant.any_frame,
        "which match if one contains the other": variant.partial_words,
        "with A as a circle": variant.cyclic,
        "with A in either direction": variant.unoriented,
    }
    said = [note for note, applies in notes.items() if applies]
    yield "Comparison", ", ".join([_PROBLEMS[variant.contiguous], result.alphabet.label, *said])
    yield engine_entry(result.algorithm)
    if variant.unoriented:
        yield "Direction", "A is read backwards" if result.reversed else "A is read forwards"
    if variant.cyclic:
        first = len(result.units[0]) - 1 - result.rotation if result.reversed else result.rotation
        yield "Rotation", f"{result.rotation} (A is read from position {result.units[0].numbers(np.array(first))})"
    counts = "block" if variant.block else "" if variant.unit == "char" else noun
    yield "Length", out.paint(counted(result.length, counts) if counts else str(result.length), palette.HEADING)
    if result.count is not None:
        yield count_entry(result.count, "distinct subsequence")


def _write_one(out: OutputStream, result: LcsResult) -> None:
    assert result.subsequence is not None
    variant = result.variant
    (write_marked if variant.reads_text else write_lined_up)(out, result)
    if variant.unit == "char" and not variant.block:
        out.write("\n")
        write_blocks(out, [Row(letters_of(result), "LCS", filled=np.ones(result.length, bool))], (), spaced=False)
    elif variant.unit == "word":
        write_items(out, result.units[0].take(result.subsequence.matched[0]))
    elif variant.unit != "line":
        write_items(out, result.subsequence.items)


def _write_listed(out: OutputStream, result: LcsResult) -> None:
    assert result.subsequence is not None
    unit = result.variant.unit
    items = [letters_of(result)] if unit == "char" else [str(item) for item in result.subsequence.items]
    lines = items if unit == "line" else [" ".join(items)]
    label = out.paint(f"{result.number:>4}", palette.QUIET)
    out.write("\n" if result.number == 1 or unit == "line" else "")
    out.write_lines(f"{' ' * 4 if at else label}  {visible(line)}" for at, line in enumerate(lines or [""]))


def _write_cover(out: OutputStream, result: LcsResult) -> None:
    assert result.cover is not None
    assert result.subsequence is not None
    pairs = counted(sum(map(len, result.cover)), "matching pair")
    proof = (
        f"The {pairs} of positions in A and B fall into {counted(len(result.cover), 'chain')}. Along a chain, A never "
        "goes back and B never goes on, so a common subsequence has at most one pair of each. This one's are in [ ]."
    )
    out.write("\n")
    out.write_lines(" ".join(proof.split()[line]) for line in wrapped(list(map(len, proof.split())), out.width))
    out.write("\n")
    a, b = result.units
    digits = len(str(result.length))
    for number, (chain, *taken) in enumerate(zip(result.cover, *result.subsequence.matched, strict=True), 1):
        chosen = int(np.flatnonzero((chain == taken).all(axis=1))[0])
        places = zip(a.numbers(chain[:, 0]).tolist(), b.numbers(chain[:, 1]).tolist(), strict=True)
        texts = [f"({i},{j})" for i, j in places]
        sizes = list(map(len, texts))
        texts[chosen] = out.paint(f"[{texts[chosen][1:-1]}]", palette.SIMILAR)
        for line in wrapped(sizes, out.width, digits + 2):
            label = " " * digits if line.start else out.paint(f"{number:>{digits}}", palette.QUIET)
            out.write(f"{label}  {' '.join(texts[line])}\n")


class _Marked(NamedTuple):
    name: str
    symbols: Sequence[object]
    first: int  # the position of the first
    marks: NDArray[np.uint8] | None  # indexes into _MARKS; None for the subsequence itself


def write_marked(out: OutputStream, result: LcsResult) -> None:
    assert result.subsequence is not None
    unit = result.variant.unit
    write = _write_lines if unit == "line" else _write_words
    for record, units, matched in zip(result.records, result.units, result.subsequence.matched, strict=True):
        size = result.variant.block or 1
        marks = np.zeros(len(units.symbols), np.uint8)
        marks[matched] = 1 + np.arange(len(matched)) // size % 2 * (size > 1)
        start, end = 0, len(marks)
        if result.variant.contiguous:
            start, end = max(int(matched.min()) - _CONTEXT, 0), int(matched.max()) + 1 + _CONTEXT
        out.write("\n")
        write(out, _Marked(record.id, units.symbols[start:end], units.before + start + 1, marks[start:end]))


def write_items(out: OutputStream, items: Sequence[object]) -> None:
    out.write("\n")
    _write_words(out, _Marked("LCS", items, 1, None))


def wrapped(sizes: Sequence[int], width: int | None, margin: int = 0) -> Iterator[slice]:
    """The words of each line, when they are set one space apart."""
    room = (width or _WIDTH_IN_A_PIPE) - margin
    start, used = 0, -1
    for index, size in enumerate(sizes):
        if index > start and used + 1 + size > room:
            yield slice(start, index)
            start, used = index, -1
        used += 1 + size
    yield slice(start, len(sizes))


def _write_words(out: OutputStream, marked: _Marked) -> None:
    words = [visible(str(word)) for word in marked.symbols]
    sizes = list(map(cell_len, words))
    marks = [] if marked.marks is None else marked.marks.tolist()
    digits = len(str(marked.first + len(words) - 1))
    shown = [out.paint(word, _STYLES[mark > 0]) for word, mark in zip(words, marks, strict=True)] if marks else words
    out.write(out.paint(visible(marked.name), palette.HEADING) + "\n")
    for line in wrapped(sizes, out.width, digits + 2):
        out.write(f"{out.paint(f'{marked.first + line.start:>{digits}}', palette.QUIET)}  {' '.join(shown[line])}\n")
        if marks:
            under = " ".join(chr(_MARKS[mark]) * size for mark, size in zip(marks[line], sizes[line], strict=True))
            out.write(f"{' ' * digits}  {under}".rstrip() + "\n")


def _write_lines(out: OutputStream, marked: _Marked) -> None:
    assert marked.marks is not None
    digits = len(str(marked.first + len(marked.symbols) - 1))
    out.write(out.paint(visible(marked.name), palette.HEADING) + "\n")
    for number, (line, mark) in enumerate(zip(marked.symbols, marked.marks.tolist(), strict=True), marked.first):
        label = f"{out.paint(f'{number:>{digits}}', palette.QUIET)} {' =~'[mark]}"
        text = out.paint(visible(str(line).expandtabs()), palette.SAME if mark else palette.QUIET)
        out.write(f"{label} {text}\n" if text else label.rstrip() + "\n")
