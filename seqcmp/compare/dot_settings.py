"""Checks what a dot plot is asked for, and fills in the settings that were left to the input."""

from dataclasses import dataclass, field, replace
from fractions import Fraction
from math import ceil, sqrt
from numbers import Integral
from typing import TYPE_CHECKING

import numpy as np

from seqcmp.compare.requests import ScoringRequest
from seqcmp.engines.dotplot.catalog import SEED_ENGINE, WINDOW_ENGINE, WORD_ENGINE
from seqcmp.engines.dotplot.chance import quiet_threshold, quiet_word
from seqcmp.engines.dotplot.task import BLANK, DotTask
from seqcmp.model.alphabet import Alphabet, check_has_strand
from seqcmp.model.dots import STRANDS, Axis, Plot, Rule
from seqcmp.model.encoding import CodeArray, Encoder
from seqcmp.model.ends import FreeEnds
from seqcmp.model.errors import SeqcmpError, check_choice
from seqcmp.model.numbers import MAX_DECIMALS, Number, exact_bound, exact_number
from seqcmp.model.resources import Resources

if TYPE_CHECKING:
    from seqcmp.compare.align import AlignComparer

_SHORT = 40  # letters a side, up to which a plot is read letter by letter
_MOST_WINDOW_CELLS = 2 * 10**10  # beyond these, windows would keep the user waiting
_LONGEST_SETTING = 10**9


@dataclass(frozen=True)
class DotRequest:
    """None stands for a value that was not given."""

    word: int | None = None
    window: int | None = None
    threshold: Number | None = None
    strand: str | None = None
    scoring: ScoringRequest = field(default_factory=ScoringRequest)
    path: bool = False
    algo: str = "auto"
    paired: bool = False

    def __post_init__(self) -> None:
        for flag, length in ("--word", self.word), ("--window", self.window):
            if length is not None and not (isinstance(length, Integral) and 1 <= int(length) <= _LONGEST_SETTING):
                raise SeqcmpError(f"{flag} is {length!r}; give a whole number of letters, from 1 to a billion")
        if self.word and (self.window or self.threshold is not None):
            raise SeqcmpError("--word finds exact matches, and --window with --threshold similar ones; give one kind")
        if self.threshold is not None and not self.window:
            raise SeqcmpError("--threshold is the least score of a window; give its length with --window")
        if self.strand is not None:
            check_choice("strand", self.strand, STRANDS)
        gaps_only = replace(self.scoring, matrix=None, match=None, mismatch=None)
        if not self.path and gaps_only != ScoringRequest():
            raise SeqcmpError("matches have no gaps, so gap costs apply only to --path; add it, or drop them")
        if not self.path and self.word and self.scores_pairs:
            raise SeqcmpError("--word matches letters exactly, without scores; use --window, or drop the scoring")

    @property
    def scores_pairs(self) -> bool:
        return any(each is not None for each in (self.scoring.matrix, self.scoring.match, self.scoring.mismatch))


def settle(a: Axis, b: Axis, encoder: Encoder, request: DotRequest) -> Plot:
    alphabet = encoder.alphabet
    if request.path and len(a.records) * len(b.records) > 1:
        raise SeqcmpError("--path aligns one record with one; choose them with --a-id and --b-id")
    if request.paired and len(a.records) != len(b.records):
        raise SeqcmpError(
            f"--paired needs equal numbers of records, but A has {len(a.records):,} and B has {len(b.records):,}; "
            "drop --paired to compare each with each"
        )
    strand = request.strand or ("both" if alphabet.is_nucleic else "forward")
    check_has_strand(strand, alphabet)
    plot = Plot(a, b, alphabet, Rule(0), strand)
    cells = plot_cells(plot, request.paired) * len(STRANDS[strand])
    shorter = max(1, min(int(a.lengths.max()), int(b.lengths.max())))
    choose = _window_rule if _wants_windows(request, alphabet, max(a.size, b.size), cells) else _word_rule
    return replace(plot, rule=choose(plot, encoder, request, cells, shorter))


def plot_cells(plot: Plot, paired: bool) -> int:
    return int(plot.a.lengths @ plot.b.lengths) if paired else plot.a.size * plot.b.size


def path_aligner(plot: Plot, encoder: Encoder, request: DotRequest) -> "AlignComparer | None":
    if not request.path:
        return None
    from seqcmp.compare.align import AlignComparer
    from seqcmp.compare.schemes import scheme_of
    from seqcmp.model.alignment import AlignModel

    return AlignComparer(AlignModel("global", FreeEnds(), scheme_of(request.scoring, encoder)), strand=plot.strand)


def dot_task(plot: Plot, encoder: Encoder, resources: Resources) -> DotTask:
    axes, rule = (plot.a, plot.b), plot.rule
    encoded = encoder.encode(*("".join([record.letters for record in axis.records]) for axis in axes))
    scoring = rule.scheme.scoring_of(encoded) if rule.scheme else None
    a, b = map(_parted, encoded.sequences, axes)
    if scoring is None and plot.alphabet is not Alphabet.TEXT:
        unknown = encoded.symbols.index("N" if plot.alphabet.is_nucleic else "X")
        for codes in a, b:
            codes[codes == unknown] = BLANK
    return DotTask(
        a, b, len(encoded.symbols), True, resources, STRANDS[plot.strand], rule.length, scoring, rule.threshold
    )


def _parted(codes: CodeArray, axis: Axis) -> CodeArray:
    return np.insert(codes, np.cumsum(axis.lengths[:-1]), BLANK) if len(axis.records) > 1 else codes


def _wants_windows(request: DotRequest, alphabet: Alphabet, longer: int, cells: int) -> bool:
    if request.word or request.window:
        return bool(request.window)
    if request.algo == WINDOW_ENGINE or (request.scores_pairs and not request.path):
        return True
    suits = alphabet is not Alphabet.TEXT and longer > _SHORT and cells <= _MOST_WINDOW_CELLS
    return suits and request.algo not in (SEED_ENGINE, WORD_ENGINE)


def _word_rule(plot: Plot, encoder: Encoder, request: DotRequest, cells: int, shorter: int) -> Rule:
    if request.word:
        return Rule(int(request.word))
    length = 3 if plot.alphabet.is_nucleic else 1
    if max(plot.a.size, plot.b.size) > _SHORT:
        length = quiet_word(dot_task(plot, encoder, Resources()), cells)
    return Rule(min(length, shorter), is_chosen=True)


def _window_rule(plot: Plot, encoder: Encoder, request: DotRequest, cells: int, shorter: int) -> Rule:
    from seqcmp.compare.schemes import scheme_of

    # Gap costs have no part in a window.
    scheme = scheme_of(ScoringRequest(request.scoring.matrix, request.scoring.match, request.scoring.mismatch), encoder)
    task = dot_task(replace(plot, rule=Rule(0, scheme)), encoder, Resources())
    assert task.scoring is not None
    window = int(request.window or _usual_window(encoder.alphabet, cells, shorter))
    if request.threshold is not None:
        # Scores have no more decimal places, so rounding up changes no match.
        least = Fraction(ceil(exact_bound(request.threshold, "--threshold") * 10**MAX_DECIMALS), 10**MAX_DECIMALS)
        return Rule(window, scheme, ceil(exact_number(least, "--threshold") * scheme.scale))
    threshold = quiet_threshold(task, cells, task.scoring, window, encoder.alphabet.is_nucleic)
    # A whole number reads best, unless the scores themselves are small.
    step = scheme.scale if task.scoring.best >= scheme.scale else 1
    return Rule(window, scheme, max(1, int(threshold / step)) * step, is_chosen=True)


def _usual_window(alphabet: Alphabet, cells: int, shorter: int) -> int:
    """Longer windows find fainter likeness, and blur its ends more, which a larger plot does not show."""
    side = sqrt(cells)
    window = 15 if side < 300 else 25 if side < 3000 else 50 if side < 30_000 or not alphabet.is_nucleic else 80
    return min(window, max(shorter // 2, min(shorter, 15)))
