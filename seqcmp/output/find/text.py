"""Sites for people: each under its pattern, in the pattern's direction, with the differences marked."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import islice

import numpy as np
from rich.cells import cell_len

from seqcmp.model.alphabet import GAP, Alphabet
from seqcmp.model.record import Record
from seqcmp.model.sites import Site, SiteRule, SiteTable, operations_along_pattern, site_columns
from seqcmp.output.escaping import padded, visible
from seqcmp.output.find.by_pattern import by_pattern
from seqcmp.output.stream import OutputStream
from seqcmp.output.terminal import palette
from seqcmp.output.terminal.blocks import Row, write_blocks
from seqcmp.output.terminal.header import record_entry, write_header

_SITES_IN_A_TABLE = 1000
_LONGEST_IN_A_TABLE = 60
# A polymerase hardly extends a primer that differs within so many bases of its 3' end.
_THREE_PRIME_BASES = 5
_STRANDS = {"+": " on the forward strand", "-": " on the reverse strand", "+-": " on either strand"}
_MARKS = str.maketrans("=XID", " ^^^")
_STYLES = ("", palette.DIFFERENT, palette.GAP, palette.GAP)  # of =, X, I and D


def write_sites(rule: SiteRule, patterns: Sequence[Record], out: OutputStream, tables: Iterable[SiteTable]) -> None:
    with by_pattern(tables) as grouped:
        for number, pattern in enumerate(patterns):
            out.write("\n" * (number > 0 or out.continues))
            summary = _summary(rule, grouped.distances[pattern.index])
            entries = [record_entry(out, "Pattern", pattern, rule.alphabet), ("Sites", summary)]
            if grouped.target_count > 1:
                hit = grouped.targets_hit[pattern.index]
                entries.append(("Targets", f"{hit:,} of {grouped.target_count:,} with a site"))
            write_header(out, entries)
            sites = grouped.of(pattern.index)
            while some := list(islice(sites, _SITES_IN_A_TABLE)):
                if not _write_table(out, rule, pattern, some):
                    for site in some:
                        _write_alone(out, rule, pattern, site)


def _summary(rule: SiteRule, distances: Counter[int]) -> str:
    within = f"within {rule.differences(rule.limit)}"
    where = _STRANDS[rule.signs] if rule.alphabet.is_nucleic else ""
    if not distances:
        return f"no site {within}{where}" if rule.limit else f"no exact site{where}"
    where = "" if len(rule.signs) > 1 else where
    if not rule.limit:
        return f"{distances[0]:,} exact{where}"
    kinds = [
        f"{count:,} with {rule.differences(distance)}" if distance else f"{count:,} exact"
        for distance, count in sorted(distances.items())
    ]
    return f"{distances.total():,} {within}{where}: {', '.join(kinds)}"


def _note(rule: SiteRule, site: Site) -> str:
    """Says how near to the 3' end the last difference is, if that would matter to a primer."""
    if not site.distance or not rule.alphabet.is_nucleic:
        return ""
    operations = operations_along_pattern(site)
    matching = len(operations) - len(operations.rstrip("="))
    if matching >= _THREE_PRIME_BASES:
        return ""
    return f"differs at base {matching + 1} from the 3' end" if matching else "differs at the 3' end"


def _write_table(out: OutputStream, rule: SiteRule, pattern: Record, sites: list[Site]) -> bool:
    """A line for each site, with a dot for each of the pattern's own letters. False if those would not fit."""
    if rule.alphabet is Alphabet.TEXT or len(pattern.letters) > _LONGEST_IN_A_TABLE:
        return False
    letters = pattern.letters.upper()
    cells = {(site.cigar, site.strand, site.matched): site for site in sites}
    shown = {key: _cells(letters, site) for key, site in cells.items()}
    # The pattern gets a gap wherever any of the sites has extra letters.
    widths = [max(map(len, column)) for column in zip(*shown.values(), strict=True)]
    heading = "".join(letter.ljust(width, GAP) for letter, width in zip(letters, widths, strict=True))
    ends = ("5'-", "-3'") if rule.alphabet.is_nucleic else ("", "")

    headings = ["target", "strand", "start", "end", rule.flag[2:]]
    rows = [
        [visible(site.b), site.strand, f"{site.b_span[0] + 1}", f"{site.b_span[1]}", f"{site.distance}"]
        for site in sites
    ]
    if not rule.alphabet.is_nucleic:
        headings, *rows = [[row[0], *row[2:]] for row in (headings, *rows)]
    sizes = [max(map(cell_len, column)) for column in zip(headings, *rows, strict=True)]
    if out.width is not None and sum(sizes) + 2 * len(sizes) + len(heading.join(ends)) > out.width:
        return False

    def lead(row: list[str]) -> str:
        return "  ".join([padded(row[0], sizes[0]), *map(str.rjust, row[1:], sizes[1:])]) + "  "

    drawn = {}
    for key, site in cells.items():
        row = "".join(map(str.ljust, shown[key], widths))
        drawn[key] = f"{' ' * len(ends[0])}{_painted(out, row)}{' ' * len(ends[1])}  {_note(rule, site)}".rstrip()
    out.write("\n" + out.paint(lead(headings) + heading.join(ends), palette.HEADING) + "\n")
    out.write_lines(lead(row) + drawn[s.cigar, s.strand, s.matched] for row, s in zip(rows, sites, strict=True))
    return True


def _cells(pattern: str, site: Site) -> list[str]:
    """What to show under each letter of the pattern: its partner, and any extra letters after that."""
    cells: list[str] = []
    extra = ""
    for operation, mine, theirs in site_columns(pattern, site):
        if operation == "D":
            extra += theirs.upper()
            continue
        if cells:
            cells[-1], extra = cells[-1] + extra, ""
        is_own = theirs.upper().replace("U", "T") == mine.replace("U", "T")
        cells.append(extra + ("." if is_own else theirs.lower() if operation == "=" else theirs.upper()))
        extra = ""
    cells[-1] += extra
    return cells


def _painted(out: OutputStream, row: str) -> str:
    if not out.color:
        return row
    return re.sub("[A-Z*]+|-+", lambda run: out.paint(run[0], palette.GAP if GAP in run[0] else palette.DIFFERENT), row)


def _write_alone(out: OutputStream, rule: SiteRule, pattern: Record, site: Site) -> None:
    """As an alignment, in blocks that fit the width."""
    start, end = site.b_span
    strand = f"strand {site.strand}" * rule.alphabet.is_nucleic
    distance = rule.differences(site.distance) if site.distance else "exact"
    facts = [f"{visible(site.b)}  {start + 1}-{end}", strand, distance, _note(rule, site)]
    out.write("\n" + ", ".join(filter(None, facts)) + "\n")
    operations, mine, theirs = map("".join, zip(*site_columns(pattern.letters, site), strict=True))
    kinds = np.array(list(map("=XID".index, operations)), np.uint8)
    first, step = (end, -1) if site.strand == "-" else (start + 1, 1)
    rows = [
        Row(mine, pattern.id, None, kinds != 3, pattern.before + 1),
        Row(theirs, site.b, kinds, kinds != 2, first, step),
        *[Row(operations.translate(_MARKS))] * (site.distance > 0),
    ]
    write_blocks(out, rows, _STYLES, spaced=False)
