"""SAM 1.6, with A as the reads and B as the reference."""

import re
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

from seqcmp import __version__
from seqcmp.model.alignment import Alignment, AlignModel, QueryMarker
from seqcmp.model.alphabet import reverse_complement
from seqcmp.model.errors import SeqcmpError, advise
from seqcmp.model.record import Record
from seqcmp.output.formats.checks import advise_on_gaps, unfit_name
from seqcmp.output.formats.hits import Placement, Role, differences, placements
from seqcmp.output.formats.lone_hits import LoneHits, by_query
from seqcmp.output.stream import OutputStream
from seqcmp.output.view import Pairs

_UNMAPPED, _REVERSE = 4, 16
_ROLE_FLAGS = {Role.PRIMARY: 0, Role.SECONDARY: 256, Role.SUPPLEMENTARY: 2048}
_NAMES_REMEMBERED = 1_000_000

# The specification's own patterns. `*` alone means that a read has no name.
_READ_NAME = re.compile(r"(?!\*$)[!-?A-~]{1,254}")
_REFERENCE_NAME = re.compile(r"(?![*=])[0-9A-Za-z!#$%&*+./:;=?@^_|~-]+")
_READ_RULE = "a read's name is at most 254 printable ASCII characters, none of them @, and is not *"
_REFERENCE_RULE = (
    "a reference's name is printable ASCII with no comma, quote, bracket or backslash, and does not start with * or ="
)


class Mapping(NamedTuple):
    """Where one line puts a read."""

    role: Role
    strand: str
    reference: str
    start: int  # from 0
    quality: int
    cigar: str  # without hard clips
    letters: str  # on that strand
    rotation: int = 0


def write_sam(pairs: Pairs, model: AlignModel, out: OutputStream, results: Iterable[Any]) -> None:
    header = sam_header(pairs, lambda name: model.circular and not model.rotates_a, "paf")
    write_reads(out, header, _reads(results))


def sam_header(pairs: Pairs, is_circle: Callable[[str], bool], other_format: str) -> list[str]:
    """`other_format` is the one to use for proteins and text."""
    if not pairs.alphabet.is_nucleic:
        raise SeqcmpError(
            f"SAM holds only nucleotides, and the input is read as {pairs.alphabet}; use --format {other_format}"
        )
    targets, seen = pairs.targets(), set()
    for name, _ in targets:
        if not _REFERENCE_NAME.fullmatch(name):
            raise unfit_name("SAM", name, _REFERENCE_RULE)
        if name in seen:
            raise unfit_name("SAM", name, "two references have it")
        seen.add(name)
    if pairs.continues:
        return []
    return [
        "@HD\tVN:1.6\tGO:query",
        # LN may not be 0, and nothing lies on an empty reference.
        *(f"@SQ\tSN:{name}\tLN:{length}" + "\tTP:circular" * is_circle(name) for name, length in targets if length),
        f"@PG\tID:seqcmp\tPN:seqcmp\tVN:{__version__}",
    ]


def write_reads(out: OutputStream, header: list[str], reads: Iterable[tuple[Record, Iterable[str]]]) -> None:
    """The lines of each read, or else one that says that it has none."""
    names: set[str] = set()
    for read, lines in reads:
        if not _READ_NAME.fullmatch(read.id):
            raise unfit_name("SAM", read.id, _READ_RULE)
        if read.id in names:
            advise(
                "read names",
                f"two reads are named {read.id}, and tools that read SAM will take them for one read with two primary "
                "lines; give each its own name",
            )
        if len(names) < _NAMES_REMEMBERED:
            names.add(read.id)
        rest = iter(lines)
        # A run that fails on its first read prints nothing, not even the header.
        out.write_lines([*header, next(rest, None) or _unmapped_line(read)])
        header = []
        for line in rest:
            out.write(line + "\n")
    out.write_lines(header)


def mapped_line(read: Record, mapping: Mapping, tags: str) -> str:
    flag, qualities = _ROLE_FLAGS[mapping.role], read.qualities or "*"
    if mapping.strand == "-":
        flag, qualities = flag | _REVERSE, qualities[::-1]
    qualities = qualities[mapping.rotation :] + qualities[: mapping.rotation]
    cigar = _hard_clipped(read, mapping.strand, mapping.cigar)
    return (
        f"{read.id}\t{flag}\t{mapping.reference}\t{mapping.start + 1}\t{mapping.quality}"
        f"\t{cigar}\t*\t0\t0\t{bases(mapping.letters)}\t{qualities}\t{tags}"
    )


def _unmapped_line(read: Record) -> str:
    return f"{read.id}\t{_UNMAPPED}\t*\t0\t0\t*\t*\t0\t0\t{bases(read.letters)}\t{read.qualities or '*'}"


def _reads(results: Iterable[Any]) -> Iterator[tuple[Record, list[str]]]:
    for found in by_query(results):
        yield from _lone_reads(found) if isinstance(found, LoneHits) else [(found[0].a, _query_lines(found))]


def _lone_reads(hits: LoneHits) -> Iterator[tuple[Record, list[str]]]:
    table, (joined, ends), (tags, kinds) = hits.alignment, hits.alignment.cigar, hits.tags
    cigars, alphabet, paths = joined.decode(), table.model.scheme.encoder.alphabet, table.paths
    clips = paths["a_start"], paths["rows"] - paths["a_end"]
    numbers = table.reverse, table.b_span[0], hits.quality, *clips, kinds, ends
    rows = zip(hits.a, hits.b, *(column.tolist() for column in numbers), strict=True)
    first = 0
    for read, target, reverse, start, quality, before, after, kind, stop in rows:
        advise_on_gaps(target)
        cigar, first = _clipped(before, cigars[first:stop], after, "S"), stop
        letters = reverse_complement(read.letters, alphabet) if reverse else read.letters
        mapping = Mapping(hits.role, "+-"[reverse], target.id, start, quality, cigar, letters)
        yield read, [mapped_line(read, mapping, tags[kind])]


def _query_lines(found: list[Alignment | QueryMarker]) -> list[str]:
    hits = placements(found)
    parts = sorted(
        (hit for hit in hits if hit.role is not Role.SECONDARY), key=lambda hit: hit.role is not Role.PRIMARY
    )
    return [_line(hit) + (_other_parts(hit, parts) if hit.role is not Role.SECONDARY else "") for hit in hits]


def _line(hit: Placement) -> str:
    each = hit.alignment
    advise_on_gaps(each.b)
    place = each.strand, each.b.id, each.b_span[0]
    rotation = each.rotation if each.model.rotates_a else 0
    mapping = Mapping(hit.role, *place, hit.quality, _soft_clipped(each), each.oriented_a, rotation)
    return mapped_line(each.a, mapping, hit.tags)


def _other_parts(hit: Placement, parts: list[Placement]) -> str:
    """The SA tag of a read that is aligned in several parts."""
    others = [
        f"{each.b.id},{each.b_span[0] + 1},{each.strand},{_hard_clipped(each.a, each.strand, _soft_clipped(each))},"
        f"{part.quality},{differences(each)};"
        for part in parts
        if part is not hit and (each := part.alignment)
    ]
    return "\tSA:Z:" + "".join(others) if others else ""


def _soft_clipped(alignment: Alignment) -> str:
    """The CIGAR, with the letters outside the alignment."""
    start, end = alignment.path.a_start, len(alignment.a.letters) - alignment.path.a_end
    return _clipped(start, alignment.cigar, end, "S")


def _hard_clipped(read: Record, strand: str, cigar: str) -> str:
    """With the letters outside --a-range."""
    before, after = (read.after, read.before) if strand == "-" else (read.before, read.after)
    return _clipped(before, cigar, after, "H")


def _clipped(before: int, cigar: str, after: int, clip: str) -> str:
    cigar = f"{before}{clip}{cigar}" if before else cigar
    return f"{cigar}{after}{clip}" if after else cigar


def bases(letters: str) -> str:
    # BAM has no U, and no lower case.
    return letters.upper().replace("U", "T") or "*"
