"""Notices families whose alignment would mislead: on both strands, cut at different places, or unrelated."""

from seqcmp.compare.advice.orientation import orientation_of
from seqcmp.engines.multiple.shared_region import are_unrelated
from seqcmp.engines.multiple.strands import turned_by_words
from seqcmp.engines.multiple.task import MultipleTask
from seqcmp.model.errors import advise
from seqcmp.model.numbers import counted
from seqcmp.model.record import Record

_SHORTEST = 50  # letters; fewer seldom show that they are related


def subject(records: list[Record]) -> str:
    """With its verb."""
    return f"{records[0].id} and {counted(len(records) - 1, 'other')} are" if records[1:] else f"{records[0].id} is"


def advise_on_orientation(records: list[Record], task: MultipleTask) -> bool:
    """For nucleotides. Returns whether it found a cause for a poor result."""
    if turned := [record for record, turn in zip(records, turned_by_words(task.sequences), strict=True) if turn]:
        advise("strand", f"{subject(turned)} on the other strand from {records[0].id}; give --strand both")
    if rotated := orientation_of(records[1:], records[:1], False, False).rotated:
        advise(
            "circular",
            f"{rotated[0].id} runs past the end of {rotated[1].id} and on from its start, as in a circle cut "
            "elsewhere; start them at one place, which `seqcmp align global --circular` finds",
        )
    return bool(turned or rotated)


def advise_on_chance(task: MultipleTask) -> None:
    if task.unknown is not None and min(map(len, task.sequences)) >= _SHORTEST and are_unrelated(task):
        advise("chance", "no two of the sequences tried are more alike than chance, and any sequences can be aligned")
