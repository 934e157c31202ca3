"""BLAST's table of twelve columns, `-outfmt 6`, with its rounding and its way of showing a strand."""

from collections.abc import Iterable, Iterator
from itertools import groupby

from seqcmp.model.similarity import Similarity
from seqcmp.output.escaping import visible
from seqcmp.output.stream import OutputStream

_LEAST_EVALUE = 1e-180


def write_blast6(out: OutputStream, hits: Iterable[Similarity]) -> None:
    """The hits of one target stay together, as its parsers require."""
    for _, of_query in groupby(hits, lambda hit: hit.a.index):
        by_target: dict[int, list[Similarity]] = {}
        for hit in of_query:
            by_target.setdefault(hit.b.index, []).append(hit)
        out.write_lines("\t".join(map(str, _cells(hit))) for each in by_target.values() for hit in each)


def shown_evalue(evalue: float, decimals: int = 2) -> str:
    if evalue < _LEAST_EVALUE:
        return "0.0"
    if evalue < 0.0009:
        return f"{evalue:.{decimals}e}"
    return f"{evalue:.{3 if evalue < 0.1 else 2 if evalue < 1 else 1 if evalue < 10 else 0}f}"


def _shown_bits(bits: float) -> str:
    return f"{bits:.3e}" if bits > 99_999 else str(int(bits)) if bits > 99.9 else f"{bits:.1f}"


def _cells(hit: Similarity) -> Iterator[object]:
    yield from (visible(hit.a.id), visible(hit.b.id), f"{100 * hit.identities / hit.length:.3f}", hit.length)
    yield from (hit.length - hit.identities - hit.gaps, hit.gap_runs)
    # Of two nucleotide sequences, BLAST turns the target.
    turned = "" if hit.strand == "+" else "a" if hit.is_translated("a") else "b"
    for side, (start, end) in ("a", hit.a_span), ("b", hit.b_span):
        yield from (end, start + 1) if side == turned else (start + 1, end)
    yield from (shown_evalue(hit.evalue), _shown_bits(hit.bits))
