"""Aligns all the records of a block with each other."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from seqcmp.compare.comparer import Comparer
from seqcmp.engines.alignment.catalog import ALIGNMENT
from seqcmp.engines.engine import AUTO
from seqcmp.engines.multiple.catalog import MULTIPLE
from seqcmp.engines.multiple.sum_of_pairs import sum_of_pairs
from seqcmp.engines.multiple.task import GAP_CODE, MultipleTask, Rows
from seqcmp.engines.task import AlignTask
from seqcmp.model.alphabet import Alphabet, check_has_strand, reverse_complement
from seqcmp.model.block import Block
from seqcmp.model.ends import ALL_FREE
from seqcmp.model.errors import EngineRefusal, SeqcmpError, check_choice, wants_advice, warn
from seqcmp.model.multiple import MultipleAlignment, rows_of
from seqcmp.model.path import DELETE, INSERT
from seqcmp.model.record import Record
from seqcmp.model.resources import Resources
from seqcmp.model.scheme import Scheme


@dataclass(frozen=True)
class MultipleComparer(Comparer):
    scheme: Scheme
    algo: str = AUTO
    chooses_gaps: bool = False  # whether the heuristics may use gap costs of their own
    strand: str = "forward"
    local: bool = False

    problem = MULTIPLE

    def __post_init__(self) -> None:
        check_choice("strand", self.strand, ["forward", "both"])
        check_has_strand(self.strand, self.scheme.encoder.alphabet)

    def compare_block(self, block: Block, resources: Resources) -> Iterator[MultipleAlignment]:
        yield self.align(block.a, resources)

    def align(self, records: list[Record], resources: Resources) -> MultipleAlignment:
        scheme, texts = self.scheme, [record.letters for record in records]
        turned = self._turned(texts, resources)
        alphabet = scheme.encoder.alphabet
        texts = [reverse_complement(text, alphabet) if turn else text for text, turn in zip(texts, turned, strict=True)]
        task = self._task(texts, resources)
        if self.local:
            name, exact, codes, starts = self._shared_region(task, records)
            value = sum_of_pairs(codes, task)
        else:
            engine, (value, codes) = MULTIPLE.solve(task, self.algo)
            name, exact, starts = engine.name, engine.exact, [0] * len(texts)
        if len(records) > 1 and wants_advice():
            self._advise(records, task)
        filled = codes != GAP_CODE
        spans = [(start, start + size) for start, size in zip(starts, filled.sum(axis=1).tolist(), strict=True)]
        rows = rows_of([text[start:end] for text, (start, end) in zip(texts, spans, strict=True)], filled)
        spans = [
            (len(text) - end, len(text) - start) if turn else (start, end)
            for text, turn, (start, end) in zip(texts, turned, spans, strict=True)
        ]
        strands = ["+-"[turn] for turn in turned]
        score = scheme.score_of(value)
        return MultipleAlignment(records, scheme, name, exact, score, rows, filled, strands, spans, self.local)

    def _task(self, texts: list[str], resources: Resources) -> MultipleTask:
        scheme, alphabet = self.scheme, self.scheme.encoder.alphabet
        sequences, symbols = encoded = scheme.encoder.encode(*texts)
        scoring = scheme.scoring_of(encoded)
        # Each letter is scored against every other row, and profiles double their scores.
        scheme.check_size(2 * len(texts) * sum(map(len, sequences)))
        unknown = None if alphabet is Alphabet.TEXT else symbols.index("N" if alphabet.is_nucleic else "X")
        chooses_gaps = self.chooses_gaps and unknown is not None and not scoring.letter_gaps
        return MultipleTask(sequences, len(symbols), scoring, resources, unknown, chooses_gaps)

    def _turned(self, texts: list[str], resources: Resources) -> list[bool]:
        if self.strand == "forward":
            return [False] * len(texts)
        from seqcmp.engines.multiple.strands import turned_sequences

        sequences, symbols = self.scheme.encoder.encode(*texts)
        return turned_sequences(sequences, len(symbols), replace(resources, listener=None))

    def _advise(self, records: list[Record], task: MultipleTask) -> None:
        from seqcmp.compare.advice.families import advise_on_chance, advise_on_orientation

        may_be_turned = self.strand == "forward" and self.scheme.encoder.alphabet.is_nucleic
        if not (may_be_turned and advise_on_orientation(records, task)) and not self.local:
            advise_on_chance(task)

    def _shared_region(self, task: MultipleTask, records: list[Record]) -> tuple[str, bool, Rows, list[int]]:
        """The engine's name, whether the result is exact, the rows, and where each starts."""
        if len(records) == 1:
            raise SeqcmpError("--local finds what sequences share, and there is only one; give two or more")
        if len(records) == 2:
            return _local_pair(task)
        if self.algo != AUTO and MULTIPLE.engine(self.algo).exact:
            reason = "cannot serve --local, which is a heuristic beyond two sequences"
            raise EngineRefusal(f"{self.algo} {reason}; drop --algo", reason)
        from seqcmp.compare.advice.families import subject
        from seqcmp.engines.multiple.shared_region import shared_region

        heuristics = replace(
            MULTIPLE, preference=lambda task: [name for name in MULTIPLE.preference(task) if name != "exact"]
        )
        names = [next(iter(heuristics.preference(task))) if self.algo == AUTO else self.algo]

        def align(windows: MultipleTask) -> Rows:
            engine, solution = heuristics.solve(windows, self.algo)
            names.append(engine.name)
            return solution.rows

        rows, starts, strangers = shared_region(task, align)
        if not rows.size:
            warn("no region was found that all the sequences share")
        elif len(strangers) == len(records):
            warn("this region is no more alike than unrelated sequences may be by chance; they may share none")
        elif strangers:
            named = subject([records[index] for index in strangers])
            warn(f"{named} no more like the region than chance allows, and may lack it")
        return names[-1], False, rows, starts


def _local_pair(task: MultipleTask) -> tuple[str, bool, Rows, list[int]]:
    a, b = task.sequences
    engine, (_, path, *_) = ALIGNMENT.solve(
        AlignTask(a, b, task.letters, True, task.resources, task.scoring, True, ALL_FREE)
    )
    assert path is not None
    rows, moves = np.full((2, path.length), GAP_CODE, np.int32), path.columns()
    rows[0, moves != DELETE], rows[1, moves != INSERT] = a[path.a_start : path.a_end], b[path.b_start : path.b_end]
    return engine.name, True, rows, [path.a_start, path.b_start]
