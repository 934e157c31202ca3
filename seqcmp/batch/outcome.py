"""The results of a block that was run elsewhere, on a thread or a worker."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from seqcmp.compare.comparer import Comparer
from seqcmp.model.block import Block
from seqcmp.model.errors import SeqcmpError
from seqcmp.model.resources import Resources


class Outcome(NamedTuple):
    """The results up to any error, which is raised once they are written."""

    results: list[Any]
    error: SeqcmpError | None

    def unfold(self) -> Iterator[Any]:
        yield from self.results
        if self.error:
            raise self.error


def block_outcome(comparer: Comparer, block: Block, resources: Resources) -> Outcome:
    results: list[Any] = []
    try:
        results.extend(comparer.compare_block(block.trimmed(), resources))
    except SeqcmpError as error:
        return Outcome(results, error)
    return Outcome(results, None)
