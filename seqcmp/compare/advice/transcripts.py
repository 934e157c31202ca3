"""The advice of `align spliced`: swapped inputs, and transcripts that the genome does not explain."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from seqcmp.model.errors import advise
from seqcmp.model.numbers import counted, plain_number
from seqcmp.model.record import Record
from seqcmp.model.spliced_alignment import SplicedAlignment

_PLAINLY_LONGER = 1.2  # a tail may make a transcript a little longer than its gene
_LEAST_COVERAGE = 0.5


def advise_on_order(transcripts: Sequence[Record], genome_letters: int) -> None:
    longest = max(transcripts, key=lambda record: len(record.letters))
    if len(longest.letters) > _PLAINLY_LONGER * genome_letters:
        advise(
            "order",
            f"{longest.id} is longer than the whole genome, and introns are looked for in the second input alone; "
            "if the two are swapped, give the RNA first",
        )


def watch_transcripts(results: Iterable[SplicedAlignment]) -> Iterator[SplicedAlignment]:
    """Judges each transcript by its best result, and names the first that fails."""
    failed: dict[str, tuple[SplicedAlignment, int]] = {}
    for _, group in groupby(results, lambda result: result.a.index):
        yield (best := next(group))
        for result in group:
            best = max(best, result, key=lambda each: (each.significant, each.score))
            yield result
        if not best.significant or sum(best.unaligned) > (1 - _LEAST_COVERAGE) * len(best.a.letters):
            kind = "partial" if best.significant else "chance"
            first, others = failed.get(kind, (best, -1))
            failed[kind] = first, others + 1
    for kind, (first, others) in failed.items():
        more = f". The same holds for {counted(others, 'other transcript')}" if others else ""
        advise(kind, (_by_chance if kind == "chance" else _partial)(first) + more)


def _by_chance(best: SplicedAlignment) -> str:
    return (
        f"{best.a.id} scores at best {plain_number(best.score)}, in an alignment that chance may give unrelated "
        "sequences; no gene is found for it"
    )


def _partial(best: SplicedAlignment) -> str:
    size = len(best.a.letters)
    return (
        f"only {size - sum(best.unaligned):,} of the {size:,} letters of {best.a.id} align with {best.b.id}; "
        "that may be a repeat, a relative or a piece of its gene"
    )
