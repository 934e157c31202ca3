"""SAM 1.6, with A as the reads and B as the reference."""

import re
from collections.abc import Iterable

from seqcmp import __version__
from seqcmp.model.alignment import Alignment, AlignModel, QueryMarker
from seqcmp.model.errors import SeqcmpError, advise
from seqcmp.output.formats.checks import unfit_name
from seqcmp.output.formats.hits import Placement, Role, by_query, differences, placements, tags_of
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


def write_sam(
    pairs: Pairs, model: AlignModel, out: OutputStream, alignments: Iterable[Alignment | QueryMarker]
) -> None:
    if not pairs.alphabet.is_nucleic:
        raise SeqcmpError(f"SAM holds only nucleotides, and the input is read as {pairs.alphabet}; use --format paf")
    header = _header(pairs.targets(), model.circular and not model.rotates_a)
    # A run that fails on its first query prints nothing, not even the header.
    waiting = [] if pairs.continues else header
    names: set[str] = set()
    for group in by_query(alignments):
        if (name := group[0].a.id) in names:
            advise(
                "read names",
                f"two reads are named {name}, and tools that read SAM will take them for one read with two primary "
                "lines; give each its own name",
            )
        if len(names) < _NAMES_REMEMBERED:
            names.add(name)
        out.write_lines([*waiting, *_query_lines(group)])
        waiting = []
    out.write_lines(waiting)


def _header(targets: list[tuple[str, int]], circular: bool) -> list[str]:
    seen = set()
    for name, _ in targets:
        if not _REFERENCE_NAME.fullmatch(name):
            raise unfit_name("SAM", name, _REFERENCE_RULE)
        if name in seen:
            raise unfit_name("SAM", name, "two references have it")
        seen.add(name)
    return [
        "@HD\tVN:1.6\tGO:query",
        # LN may not be 0, and nothing lies on an empty reference.
        *(f"@SQ\tSN:{name}\tLN:{length}" + "\tTP:circular" * circular for name, length in targets if length),
        f"@PG\tID:seqcmp\tPN:seqcmp\tVN:{__version__}",
    ]


def _query_lines(found: list[Alignment | QueryMarker]) -> list[str]:
    """A line for each hit, or else one that says that there is none."""
    query = found[0].a
    if not _READ_NAME.fullmatch(query.id):
        raise unfit_name("SAM", query.id, _READ_RULE)
    if not (hits := placements(found)):
        return [f"{query.id}\t{_UNMAPPED}\t*\t0\t0\t*\t*\t0\t0\t{_bases(query.letters)}\t{query.qualities or '*'}"]
    parts = sorted(
        (hit for hit in hits if hit.role is not Role.SECONDARY), key=lambda hit: hit.role is not Role.PRIMARY
    )
    return [_line(hit) + (_other_parts(hit, parts) if hit.role is not Role.SECONDARY else "") for hit in hits]


def _line(hit: Placement) -> str:
    alignment = hit.alignment
    if alignment.b.had_gaps:
        advise(
            "gapped reference",
            f"{alignment.b.id} has gap characters, which these positions leave out and samtools counts, so it will "
            "read the wrong bases from that file; remove them from the reference",
        )
    flag, qualities = _ROLE_FLAGS[hit.role], alignment.a.qualities or "*"
    if alignment.strand == "-":
        flag, qualities = flag | _REVERSE, qualities[::-1]
    if alignment.model.rotates_a and alignment.a.qualities:
        qualities = qualities[alignment.rotation :] + qualities[: alignment.rotation]
    return (
        f"{alignment.a.id}\t{flag}\t{alignment.b.id}\t{alignment.b_span[0] + 1}\t{hit.quality}"
        f"\t{_clipped_cigar(alignment)}\t*\t0\t0\t{_bases(alignment.oriented_a)}\t{qualities}\t{tags_of(alignment)}"
    )


def _other_parts(hit: Placement, parts: list[Placement]) -> str:
    """The SA tag of a read that is aligned in several parts."""
    others = [
        f"{each.b.id},{each.b_span[0] + 1},{each.strand},{_clipped_cigar(each)},{part.quality},{differences(each)};"
        for part in parts
        if part is not hit and (each := part.alignment)
    ]
    return "\tSA:Z:" + "".join(others) if others else ""


def _clipped_cigar(alignment: Alignment) -> str:
    """Letters outside the alignment are soft clips, and those outside --a-range hard ones."""
    query = alignment.a
    before, after = (query.after, query.before) if alignment.strand == "-" else (query.before, query.after)
    start, end = alignment.path.a_start, len(query.letters) - alignment.path.a_end
    return f"{_clip(before, 'H')}{_clip(start, 'S')}{alignment.cigar}{_clip(end, 'S')}{_clip(after, 'H')}"


def _clip(length: int, operation: str) -> str:
    return f"{length}{operation}" if length else ""


def _bases(letters: str) -> str:
    # BAM has no U, and no lower case.
    return letters.upper().replace("U", "T") or "*"
