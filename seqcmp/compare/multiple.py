"""Aligns all the records of a block with each other."""

from collections.abc import Iterator
from dataclasses import dataclass

from seqcmp.compare.comparer import Comparer
from seqcmp.engines.multiple.catalog import MULTIPLE
from seqcmp.engines.multiple.task import GAP_CODE, MultipleTask
from seqcmp.model.block import Block
from seqcmp.model.multiple import MultipleAlignment, rows_of
from seqcmp.model.record import Record
from seqcmp.model.resources import Resources
from seqcmp.model.scheme import Scheme


@dataclass(frozen=True)
class MultipleComparer(Comparer):
    scheme: Scheme
    algo: str = "auto"

    problem = MULTIPLE

    def compare_block(self, block: Block, resources: Resources) -> Iterator[MultipleAlignment]:
        yield self.align(block.a, resources)

    def align(self, records: list[Record], resources: Resources) -> MultipleAlignment:
        scheme = self.scheme
        sequences, symbols = encoded = scheme.encoder.encode(*(record.letters for record in records))
        scoring = scheme.scoring_of(encoded)
        # Each letter is scored against every other row, and profiles double their scores.
        scheme.check_size(2 * len(records) * sum(map(len, sequences)))
        engine, (value, codes) = MULTIPLE.solve(MultipleTask(sequences, len(symbols), scoring, resources), self.algo)
        filled = codes != GAP_CODE
        rows = rows_of(records, filled)
        return MultipleAlignment(records, scheme, engine.name, engine.exact, scheme.score_of(value), rows, filled)
