"""SAM 1.6, with A as the reads and B as the reference."""

import re
from collections.abc import Iterable

from seqcmp import __version__
from seqcmp.model.alignment import Alignment, QueryMarker
from seqcmp.model.errors import SeqcmpError
from seqcmp.output.formats.checks import unfit_name
from seqcmp.output.formats.hits import NO_MAPPING_QUALITY, best_of, by_query, is_hit, tags_of
from seqcmp.output.stream import OutputStream
from seqcmp.output.view import Pairs

_UNMAPPED, _REVERSE, _SECONDARY = 4, 16, 256

# The specification's own patterns. `*` alone means that a read has no name.
_READ_NAME = re.compile(r"(?!\*$)[!-?A-~]{1,254}")
_REFERENCE_NAME = re.compile(r"(?![*=])[0-9A-Za-z!#$%&*+./:;=?@^_|~-]+")
_READ_RULE = "a read's name is at most 254 printable ASCII characters, none of them @, and is not *"
_REFERENCE_RULE = (
    "a reference's name is printable ASCII with no comma, quote, bracket or backslash, and does not start with * or ="
)


def write_sam(pairs: Pairs, out: OutputStream, alignments: Iterable[Alignment | QueryMarker]) -> None:
    if not pairs.alphabet.is_nucleic:
        raise SeqcmpError(f"SAM holds only nucleotides, and the input is read as {pairs.alphabet}; use --format paf")
    header = _header(pairs.targets())
    # A run that fails on its first query prints nothing, not even the header.
    waiting = [] if pairs.continues else header
    for group in by_query(alignments):
        out.write_lines([*waiting, *_query_lines(group)])
        waiting = []
    out.write_lines(waiting)


def _header(targets: list[tuple[str, int]]) -> list[str]:
    seen = set()
    for name, _ in targets:
        if not _REFERENCE_NAME.fullmatch(name):
            raise unfit_name("SAM", name, _REFERENCE_RULE)
        if name in seen:
            raise unfit_name("SAM", name, "two references have it")
        seen.add(name)
    return [
        "@HD\tVN:1.6\tSO:unsorted\tGO:query",
        # LN may not be 0, and nothing lies on an empty reference.
        *(f"@SQ\tSN:{name}\tLN:{length}" for name, length in targets if length),
        f"@PG\tID:seqcmp\tPN:seqcmp\tVN:{__version__}",
    ]


def _query_lines(alignments: Iterable[Alignment | QueryMarker]) -> list[str]:
    """A line for each hit, or else one that says that there is none."""
    scores, hits = [], []
    for alignment in alignments:
        query = alignment.a
        if isinstance(alignment, Alignment) and is_hit(alignment):
            scores.append(alignment.score)
            hits.append((_REVERSE * (alignment.strand == "-"), _placement(alignment)))
    if not _READ_NAME.fullmatch(query.id):
        raise unfit_name("SAM", query.id, _READ_RULE)
    if not hits:
        return [f"{query.id}\t{_UNMAPPED}\t*\t0\t0\t*\t*\t0\t0\t{_bases(query.letters)}\t{query.qualities or '*'}"]
    best = best_of(scores)
    return [f"{query.id}\t{flag | _SECONDARY * (index != best)}\t{rest}" for index, (flag, rest) in enumerate(hits)]


def _placement(alignment: Alignment) -> str:
    """The columns from RNAME on."""
    qualities = alignment.a.qualities or "*"
    return (
        f"{alignment.b.id}\t{alignment.b_span[0] + 1}\t{NO_MAPPING_QUALITY}\t{_clipped_cigar(alignment)}"
        f"\t*\t0\t0\t{_bases(alignment.oriented_a)}\t{qualities[::-1] if alignment.strand == '-' else qualities}"
        f"\t{tags_of(alignment)}"
    )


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
