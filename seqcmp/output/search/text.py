"""A search for people: a ranked table for each query, and on request the alignments."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from rich.cells import cell_len

from seqcmp.model.alphabet import Alphabet
from seqcmp.model.numbers import counted, plain_number
from seqcmp.model.path import DELETE, INSERT
from seqcmp.model.similarity import QueryHits, Similarity
from seqcmp.output.align.text import COLUMN_STYLES
from seqcmp.output.escaping import clipped, padded, visible
from seqcmp.output.formats.blast6 import shown_evalue
from seqcmp.output.marks import match_bar
from seqcmp.output.stream import OutputStream
from seqcmp.output.terminal import palette
from seqcmp.output.terminal.blocks import Row, write_blocks
from seqcmp.output.terminal.header import UNITS, record_entry, share, write_header

_WIDTH_IN_A_PIPE = 140
_BAR, _SHORT_BAR = 20, 10
_SHORTEST_ID, _SHORTEST_DESCRIPTION = 12, 24
_DOUBTFUL = 0.01  # an E-value
_LEAST_BIAS = 0.5  # bits
_ALIGNED_LEFT = ("target", "description", "in query")


@dataclass(frozen=True)
class SearchHeading:
    """What holds for every query."""

    targets: int
    alphabets: tuple[Alphabet, Alphabet]  # of the queries and of the database
    translated: str  # how, or empty
    strands: str  # which, or empty for proteins
    scoring: str
    statistics: str
    is_exact: bool
    evalue: float


def write_hits(heading: SearchHeading, with_alignments: bool, out: OutputStream, results: Iterable[QueryHits]) -> None:
    is_first = not out.continues
    for found in results:
        if is_first:
            write_header(out, _search_entries(heading))
            is_first = False
        out.write("\n")
        write_header(out, [record_entry(out, "Query", found.query, heading.alphabets[0]), *_summary(heading, found)])
        if found.hits:
            _write_table(out, found.hits)
        for hit in found.hits if with_alignments else ():
            _write_alignment(out, heading, hit)


def _search_entries(heading: SearchHeading) -> Iterator[tuple[str, str]]:
    kinds = " against ".join(alphabet.label for alphabet in heading.alphabets)
    yield "Database", counted(heading.targets, "sequence")
    yield "Search", ", ".join(filter(None, [kinds, heading.translated, heading.strands]))
    yield "Scoring", visible(heading.scoring)
    yield "Statistics", heading.statistics
    if not heading.is_exact:
        yield "Engine", "seeded (a heuristic: a hit may be missed)"


def _summary(heading: SearchHeading, found: QueryHits) -> Iterator[tuple[str, str]]:
    limit, targets = f"an E-value of {heading.evalue:g} or less", len({hit.b.index for hit in found.hits})
    if not found.hits:
        yield "Hits", f"No hit has {limit}"
    else:
        where = f"the best {counted(targets, 'target')} (--top)" if found.is_cut else counted(targets, "target")
        yield "Hits", f"{len(found.hits):,} in {where}, with {limit}"
    if found.discounted and not found.is_cut:
        matches = f"{found.discounted:,} match{'es' * (found.discounted > 1)}"
        yield "Left out", f"{matches} that low complexity explains (--no-bias-correction)"


def _write_table(out: OutputStream, hits: list[Similarity]) -> None:
    """A description for which the row has no room goes below it."""
    width = out.width or _WIDTH_IN_A_PIPE
    columns = _fitted(_columns(hits), hits, width)
    widths = {name: max(map(cell_len, [name, *cells])) for name, cells in columns.items()}

    def line(cells: Iterable[str]) -> str:
        named = zip(columns, cells, strict=True)
        return "  ".join(padded(cell, widths[name], name not in _ALIGNED_LEFT) for name, cell in named).rstrip()

    lines, previous = ["", out.paint(line(columns), palette.HEADING)], None
    for hit, cells in zip(hits, zip(*columns.values(), strict=True), strict=True):
        if hit.evalue > _DOUBTFUL and (previous is None or previous.evalue <= _DOUBTFUL):
            lines.append(f"Those below may be chance, with E-values above {_DOUBTFUL}:")
        lines.append(line(cells))
        if hit.b.description and "description" not in columns and not (previous and previous.b is hit.b):
            lines.append("  " + out.paint(clipped(visible(hit.b.description), width - 2), palette.QUIET))
        previous = hit
    out.write_lines(lines)


def _columns(hits: list[Similarity]) -> dict[str, list[str]]:
    columns = {
        "target": [visible(hit.b.id) for hit in hits],
        "description": [visible(hit.b.description) for hit in hits],
        "identity": [_percent(hit.identities / hit.length) for hit in hits],
        "coverage": [_percent(hit.a_coverage) for hit in hits],
        "bits": [f"{hit.bits:.1f}" for hit in hits],
        "bias": [f"{hit.bias:.1f}" if hit.bias >= _LEAST_BIAS else "" for hit in hits],
        "E-value": [shown_evalue(hit.evalue, 1) for hit in hits],
        "in target": [f"{hit.b_span[0] + 1}-{hit.b_span[1]}" for hit in hits],
    }
    if hits[0].reading:
        columns["frame"] = [f"{hit.frame:+}" for hit in hits]
    elif hits[0].model.scheme.encoder.alphabet.is_nucleic:
        columns["strand"] = [hit.strand for hit in hits]
    return {name: cells for name, cells in columns.items() if any(cells)}


def _fitted(columns: dict[str, list[str]], hits: list[Similarity], width: int) -> dict[str, list[str]]:
    """With the bar. Where room is short the least needed gives way first, and the ids last."""
    widths = {name: max(map(cell_len, [name, *cells])) + 2 for name, cells in columns.items()}
    if "description" in widths:
        widths["description"] = min(widths["description"], _SHORTEST_DESCRIPTION + 2)
    bar = _BAR if sum(widths.values()) + _BAR <= width else _SHORT_BAR
    for name in "description", "bias", "in target":
        if sum(widths.values()) + bar > width and (name != "in target" or not _needs_place(hits)):
            widths.pop(name, None)
    spare = width - sum(widths.values()) - bar
    for name, least in ("description", 0), ("target", _SHORTEST_ID):
        if name in widths:
            columns[name] = [clipped(each, max(widths[name] - 2 + spare, least)) for each in columns[name]]
    return {name: columns[name] for name in widths} | {"in query": [_bar(hit, bar) for hit in hits]}


def _needs_place(hits: list[Similarity]) -> bool:
    """A hit in a protein is known by the protein's name."""
    return hits[0].model.scheme.encoder.alphabet.is_nucleic or hits[0].is_translated("b")


def _bar(hit: Similarity, cells: int) -> str:
    start, end = (round(cells * each / hit.a_length) for each in hit.a_span)
    start = min(start, cells - 1)
    return ("·" * start + "━" * max(end - start, 1)).ljust(cells, "·")


def _percent(part: float) -> str:
    """Only all is 100%, and only none is 0%."""
    return f"{min(max(100 * part, 1), 99) if 0 < part < 1 else 100 * part:.0f}%"


def _write_alignment(out: OutputStream, heading: SearchHeading, hit: Similarity) -> None:
    out.write("\n")
    worth = f"{plain_number(hit.score)}, {hit.bits:.1f} bits, E-value {shown_evalue(hit.evalue, 1)}"
    if hit.bias >= _LEAST_BIAS:
        worth += f", after {hit.bias:.1f} bits off for low complexity"
    entries = [record_entry(out, "Target", hit.b, heading.alphabets[1]), ("Score", worth)]
    counts = (share(count, hit.length).strip() for count in (hit.identities, hit.similarities, hit.gaps))
    entries.append(("Identity", "{}, similar {}, gaps {}".format(*counts)))
    if hit.reading:
        side = "query" if hit.is_translated("a") else "target"
        entries.append(("Frame", f"{hit.frame:+} of the {side}, whose positions are in {UNITS[Alphabet.DNA]}"))
    elif hit.strand == "-":
        entries.append(("Strand", "reverse strand of the query"))
    write_header(out, entries)

    kinds, operations, rows = hit.column_kinds(), hit.path.columns(), []
    for side, record, text, (start, end), gap in (
        ("a", hit.a, hit.aligned_a, hit.a_span, DELETE),
        ("b", hit.b, hit.aligned_b, hit.b_span, INSERT),
    ):
        step = 3 if hit.is_translated(side) else 1
        first, step = (end, -step) if hit.is_reversed(side) else (start + 1, step)
        rows.append(Row(text, record.id, kinds, operations != gap, first, step))
    write_blocks(out, [rows[0], Row(match_bar(kinds)), rows[1]], COLUMN_STYLES)
