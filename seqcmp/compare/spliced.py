"""Aligns transcripts with genomes, across introns."""

from collections.abc import Iterator
from dataclasses import dataclass, fields, replace
from fractions import Fraction
from functools import lru_cache
from math import floor, inf

import numpy as np

from seqcmp.compare.align import SIGNS
from seqcmp.compare.comparer import PairComparer
from seqcmp.compare.requests import SHORTEST_INTRON, ScoringRequest, SpliceRequest
from seqcmp.compare.schemes import scheme_of
from seqcmp.engines.engine import AUTO
from seqcmp.engines.spliced.catalog import SPLICED
from seqcmp.engines.spliced.task import SplicedSolution, SplicedTask
from seqcmp.model.alignment import AlignModel, Scored
from seqcmp.model.alphabet import Alphabet
from seqcmp.model.block import PairShape
from seqcmp.model.encoding import CodeArray, Encoder
from seqcmp.model.ends import ALL_FREE
from seqcmp.model.errors import SeqcmpError, check_choice
from seqcmp.model.numbers import Number, exact_number, plain_number
from seqcmp.model.path import DELETE, SAME, Path, path_of_columns
from seqcmp.model.record import Record
from seqcmp.model.resources import Resources
from seqcmp.model.spliced_alignment import SplicedAlignment
from seqcmp.model.splicing import UNKNOWN, SplicedScheme, tail_letters

_BLOCK_CELLS = 400_000_000
_LARGEST_SCORE = 1 << 60
_SIGNAL_LETTERS = 4

_shared_scheme = lru_cache(maxsize=16)(SplicedScheme)  # it keeps its tables of whole numbers


def spliced_scheme(request: SpliceRequest, alphabet: Alphabet) -> SplicedScheme:
    """A score that is not given is in proportion to that of a match.

    An exon must then gain 15 matches to pay for its intron, which chance seldom does in some megabases. A deletion
    of 29 letters is still cheaper than an intron of 30 beside an insertion.
    """
    if not alphabet.is_nucleic:
        raise SeqcmpError(
            f"spliced alignment needs nucleotides, and the input is read as {alphabet}; "
            "give --alphabet dna if it is DNA, or use `seqcmp align local`"
        )
    match = exact_number(2 if request.match is None else request.match, "--match")

    def given(value: Number | None, flag: str, matches: int) -> Fraction:
        return matches * match if value is None else exact_number(value, flag)

    mismatch = given(request.mismatch, "--mismatch", -2)
    if match <= 0 or mismatch >= 0:
        raise SeqcmpError(
            f"--match is {plain_number(match)} and --mismatch is {plain_number(mismatch)}; both are scores, so give "
            "one above 0 for a match, and one below 0 for a mismatch"
        )
    shortest = request.min_intron
    if isinstance(shortest, bool) or not hasattr(shortest, "__index__") or shortest < _SIGNAL_LETTERS:
        raise SeqcmpError(f"--min-intron is {shortest!r}; give a whole number from 4, such as {SHORTEST_INTRON}")
    scoring = ScoringRequest(None, match, mismatch, request.gap_open, request.gap_extend, request.gap)
    if request.gap is None:
        opening = abs(given(request.gap_open, "--gap-open", 4))
        extending = min(opening, match / 2) if request.gap_extend is None else request.gap_extend
        scoring = replace(scoring, gap_open=opening, gap_extend=extending)
    plain = scheme_of(scoring, Encoder(alphabet), "skip")
    return _shared_scheme(
        **{each.name: getattr(plain, each.name) for each in fields(plain) if each.init},
        intron=abs(given(request.intron, "--intron", 15)),
        no_signal=abs(given(request.no_signal, "--no-signal", 3)),
        shortest_intron=int(shortest),
    )


@dataclass(frozen=True)
class SplicedComparer(PairComparer):
    scheme: SplicedScheme
    algo: str = AUTO
    strand: str = "both"
    score_only: bool = False
    margin: float = 0  # another place that is less than this behind the best is wanted, as its runner-up
    min_score: float = -inf  # a pair below it may be given any lower score
    targets: int = 1  # that each transcript meets

    problem = SPLICED

    def __post_init__(self) -> None:
        check_choice("strand", self.strand, SIGNS)

    @property
    def model(self) -> AlignModel:
        return AlignModel("spliced", ALL_FREE, self.scheme)

    def block_cells(self, shape: PairShape) -> int:
        return _BLOCK_CELLS if self.algo in (AUTO, "simd") else super().block_cells(shape)

    def compare(self, a: Record, b: Record, resources: Resources) -> Iterator[Scored]:
        task = self.task(a, b, resources)
        engine, found = SPLICED.solve(task, self.algo)
        scored = a, b, self.model, engine.name, engine.exact, self.scheme.score_of(found.value), found.sign
        if self.score_only:
            yield Scored(*scored)
            return
        if found.path is None:
            yield SplicedAlignment(*scored, Path(b"", 0, 0))
            return
        path = _with_tail_matches(found.path, task.transcript(found.sign).codes, task.b)
        edges = [b.before + at for at in (path.b_start, *(at for each in found.introns for at in each), path.b_end)]
        alignment = SplicedAlignment(
            *scored,
            _without_introns(path, found),
            exons=list(zip(edges[::2], edges[1::2], strict=True)),
            direction=_direction(task, found),
            targets=self.targets,
        )
        if self.margin and alignment.significant:
            alignment.runner_up = self._runner_up(task, found.value, path)
        yield alignment

    def task(self, a: Record, b: Record, resources: Resources) -> SplicedTask:
        scheme = self.scheme
        encoded = scheme.encoder.encode(a.letters, b.letters)
        scoring = scheme.scoring_of(encoded)
        a_codes, b_codes = (np.minimum(codes, UNKNOWN, out=codes) for codes in encoded.sequences)
        # An intron longer than B cannot occur, and would only take memory.
        shortest = min(scheme.shortest_intron, max(len(b_codes), _SIGNAL_LETTERS))
        least = floor(min(max(self.min_score * scheme.scale, 1), _LARGEST_SCORE))
        splicing = scheme.directions, shortest, tail_letters(a.letters), SIGNS[self.strand], least
        return SplicedTask(a_codes, b_codes, UNKNOWN + 1, not self.score_only, resources, scoring, *splicing)

    def _runner_up(self, task: SplicedTask, value: int, path: Path) -> float | None:
        """The score of a close rival on either side of the gene."""
        least = max(value - floor(self.margin * self.scheme.scale), 1)
        listener = task.resources.listener or (lambda fraction: None)
        finished = replace(task.resources, listener=lambda fraction: listener(1))  # so that progress never goes back
        rest = replace(task, traced=False, least=least, resources=finished)
        sides = task.b[: path.b_start], task.b[path.b_end :]
        rival = max(SPLICED.solve(replace(rest, b=side), self.algo)[1].value for side in sides)
        return self.scheme.score_of(rival) if rival >= least else None


def _with_tail_matches(path: Path, a: CodeArray, b: CodeArray) -> Path:
    """An optimum can go on with matches only if they score 0. The AA of a last codon TAA may be such, before a tail."""
    before = _common_prefix(a[: path.a_start][::-1], b[: path.b_start][::-1])
    after = _common_prefix(a[path.a_end :], b[path.b_end :])
    if not (before or after):
        return path
    columns = np.pad(path.columns(), (before, after), constant_values=SAME)
    return path_of_columns(columns, path.a_start - before, path.b_start - before)


def _common_prefix(a: CodeArray, b: CodeArray) -> int:
    size = min(len(a), len(b))
    return int(np.append(a[:size] == b[:size], False).argmin())


def _without_introns(path: Path, found: SplicedSolution) -> Path:
    starts = {start for start, _ in found.introns}
    runs = [(kind, length) for kind, length, _, at in path.runs() if kind != DELETE or at not in starts]
    kinds, lengths = zip(*runs, strict=True)
    return path_of_columns(np.repeat(np.array(kinds, np.uint8), lengths), path.a_start)


def _direction(task: SplicedTask, found: SplicedSolution) -> str | None:
    forward, reverse = (costs.total(task.b, found.introns) for costs in task.directions)
    return None if forward == reverse else "+" if forward < reverse else "-"
