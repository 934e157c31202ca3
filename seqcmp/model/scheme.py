"""Scores as users give them, and their exact translation into whole numbers."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from math import lcm

from seqcmp.model.alphabet import GAP, Alphabet
from seqcmp.model.arrays import np
from seqcmp.model.columns import ALIKE, SKIPPED, ColumnRules, ambiguity_codes
from seqcmp.model.encoding import Encoded, Encoder
from seqcmp.model.errors import SeqcmpError, listed, warn
from seqcmp.model.gaps import GapCurve, GapRegions, GapTable
from seqcmp.model.matrix import Matrix
from seqcmp.model.numbers import plain_number
from seqcmp.model.scoring import Scoring, table_scoring

# Engines add scores in 64 bits, and need room below the lowest for "minus infinity".
_MAX_TOTAL = 1 << 60
_MAX_SCALED = 10**15
_STOP = "*"
# Logarithms are rounded to a unit this many times finer than the largest score, and than 1.
_LOG_RESOLUTION, _LEAST_LOG_SCALE = 1 << 38, 1 << 24
_LOG_DECIMALS = 9


@dataclass(eq=False)
class Scheme:
    """A matrix or else `match` and `mismatch`, with gap penalties, for one alphabet."""

    encoder: Encoder
    matrix: Matrix | None
    match: Fraction
    mismatch: Fraction
    gap_open: Fraction
    gap_extend: Fraction  # both are 0 where a gap table or the matrix gives the costs
    gap_log: Fraction = Fraction(0)
    gap_table: GapTable | None = None
    gap_regions: GapRegions | None = None
    ambiguous: str = "literal"
    _latest: tuple[Sequence[Hashable], Scoring, list[int]] | None = field(default=None, init=False)

    without_matrix = "--match and --mismatch"

    @cached_property
    def scale(self) -> int:
        """The least factor that makes every score whole, or a multiple that leaves room for logarithms."""
        scale = lcm(*{score.denominator for score in self._scores}) * (self.gap_regions.unit if self.gap_regions else 1)
        if self.gap_log:
            scale *= max(max(_LOG_RESOLUTION // max(map(abs, self._scores)), _LEAST_LOG_SCALE) // scale, 1)
        return scale

    def score_of(self, value: int) -> float:
        """An engine's whole number in the user's units."""
        return round(value / self.scale, _LOG_DECIMALS) if self.gap_log else value / self.scale

    @property
    def is_affine(self) -> bool:
        """Whether `gap_open` and `gap_extend` alone give the cost of every gap."""
        return not (self._has_letter_gaps or self.gap_log or self.gap_table or self.gap_regions)

    @property
    def pair_description(self) -> str:
        match, mismatch = map(plain_number, (self.match, self.mismatch))
        return self.matrix.name if self.matrix else f"match {match}, mismatch {mismatch}"

    @property
    def description(self) -> str:
        opening, extending = map(plain_number, (self.gap_open, self.gap_extend))
        gaps = f"gap {opening}" if opening == extending else f"gap open {opening}, extend {extending}"
        if self._has_letter_gaps:
            gaps = "with its gap score for each letter"
        elif self.gap_table:
            gaps = f"gap costs from {self.gap_table.name}"
        if self.gap_log:
            gaps += f", plus {plain_number(self.gap_log)} ln k"
        if self.gap_regions:
            gaps += f", scaled by {self.gap_regions.name}"
        codes = "" if self.ambiguous == "literal" else f", {self.column_rules.description}"
        return f"{self.pair_description}, {gaps}{codes}"

    @property
    def column_rules(self) -> ColumnRules:
        return ColumnRules(self.encoder.alphabet, self.ambiguous, skips_gaps=False)

    @cached_property
    def mismatch_loss(self) -> float:
        """About how much less a mismatch scores than a match. It is positive."""
        if self.matrix is None:
            return float(abs(self.match - self.mismatch)) or 1
        scores = np.array(self.matrix.scores, float)[:20, :20]
        scores = scores[:4, :4] if self.encoder.alphabet.is_nucleic else scores
        return abs(float(scores.diagonal().mean() - np.median(scores))) or 1

    def scoring_of(self, encoded: Encoded) -> Scoring:
        latest = self._latest
        if latest is None or latest[0] != encoded.symbols:
            latest = self._latest = (encoded.symbols, *self._scoring_for(encoded.symbols))
        _, scoring, lacking = latest
        if lacking:
            self._check_lacking(encoded, lacking)
        self.check_size(sum(map(len, encoded.sequences)))
        return scoring

    def check_size(self, columns: int) -> None:
        if self._largest > _MAX_SCALED or self._largest * columns >= _MAX_TOTAL:
            if self.gap_log and self._largest <= 2 * _LOG_RESOLUTION:
                most = _MAX_TOTAL // self._largest
                raise SeqcmpError(f"--gap-log serves pairs of at most {most:,} letters in all; align parts of them")
            raise SeqcmpError("these scores are too large to add exactly; use smaller ones, or fewer decimals")

    @property
    def _has_letter_gaps(self) -> bool:
        return self.matrix is not None and GAP in self.matrix.letters

    @cached_property
    def _gap_steps(self) -> list[Fraction]:
        """What each letter adds to a gap's cost, the logarithm aside. The last is repeated."""
        if self.gap_table is None:
            return [self.gap_open, self.gap_extend]
        return [longer - shorter for shorter, longer in pairwise([Fraction(0), *self.gap_table.costs])]

    @cached_property
    def _scores(self) -> set[Fraction]:
        pair_scores = [each for row in self.matrix.scores for each in row] if self.matrix else []
        return {*pair_scores, self.match, self.mismatch, *self._gap_steps, self.gap_log}

    @cached_property
    def _largest(self) -> int:
        """No column of an alignment adds or takes more."""
        factor = self.gap_regions.largest_factor if self.gap_regions else 0
        sizes = [abs(score) for score in self._scores] + [self.gap_open * factor, Fraction(self.matrix is not None)]
        return int((max(sizes) + self.gap_log) * self.scale)

    def _whole(self, score: Fraction) -> int:
        return score.numerator * (self.scale // score.denominator)

    def _scoring_for(self, symbols: Sequence[Hashable]) -> tuple[Scoring, list[int]]:
        """The scoring, and the codes that the matrix has no row for."""
        self.check_size(1)
        scoring, lacking = self._pair_scoring(symbols)
        if self.ambiguous != "literal":
            scoring = self._with_ambiguity(scoring, symbols)
            codes = ambiguity_codes(self.encoder.alphabet) if self.ambiguous == "skip" else {}
            lacking = [code for code in lacking if symbols[code] not in codes]
        curve = None
        if self.gap_log or self.gap_table:
            curve = GapCurve(tuple(map(self._whole, self._gap_steps)), self._whole(self.gap_log))
        return replace(scoring, is_affine=self.is_affine, curve=curve), lacking

    @property
    def whole_gaps(self) -> tuple[int, int]:
        return self._whole(self.gap_open), self._whole(self.gap_extend)

    @property
    def whole_pairs(self) -> tuple[int, int]:
        return self._whole(self.match), self._whole(self.mismatch)

    @cached_property
    def whole_matrix(self) -> list[list[int]]:
        """One more row serves a stop that the matrix lacks, by BLOSUM's rule: the lowest score, or 1 with itself."""
        assert self.matrix is not None
        scores = [[self._whole(each) for each in row] for row in self.matrix.scores]
        letters = [index for index, letter in enumerate(self.matrix.letters) if letter != GAP]
        lowest = min(map(min, scores))
        lowest_pair = min((scores[x][y] for x in letters for y in letters), default=max(map(max, scores)))
        stop = [lowest if letter == GAP else lowest_pair for letter in self.matrix.letters]
        return [[*row, last] for row, last in zip([*scores, stop], [*stop, self.scale], strict=True)]

    def rows_of(self, symbols: Sequence[Hashable]) -> tuple[list[int], list[int]]:
        """Each code's row of `whole_matrix`, and the codes for which that is only a stand-in."""
        assert self.matrix is not None
        letters, rows = self.matrix.letters, [self._row_of(str(symbol)) for symbol in symbols]
        stand_in = letters.find(self._wildcard or letters.replace(GAP, "")[:1])
        lacking = [code for code, row in enumerate(rows) if row is None]
        return [stand_in if row is None else row for row in rows], lacking

    def _pair_scoring(self, symbols: Sequence[Hashable]) -> tuple[Scoring, list[int]]:
        gaps = self.whole_gaps
        if self.matrix is None or not symbols:
            pairs = self.whole_pairs
            return Scoring(*gaps, *pairs, len(symbols), None, max(0, *pairs), min(0, *pairs)), []

        scores, (chosen, lacking) = np.array(self.whole_matrix, np.int64), self.rows_of(symbols)
        table = np.ascontiguousarray(scores[np.ix_(chosen, chosen)])
        gap = self.matrix.letters.find(GAP)
        letter_gaps = (-scores[chosen, gap], -scores[gap, chosen]) if self._has_letter_gaps else None
        return replace(table_scoring(*gaps, table), letter_gaps=letter_gaps), lacking

    def _with_ambiguity(self, scoring: Scoring, symbols: Sequence[Hashable]) -> Scoring:
        """Letters that match score as the same letter that both may stand for does: the lowest, if several."""
        codes = np.arange(len(symbols), dtype=np.int32)
        table, kinds = scoring.of_pairs(codes[:, None], codes), self.column_rules.table(symbols)
        meanings = [set(ambiguity_codes(self.encoder.alphabet).get(str(each), str(each))) for each in symbols]
        same = dict(zip(symbols, table.diagonal().tolist(), strict=True))
        for x, y in np.argwhere(kinds == ALIKE).tolist():
            # U and O are among the meanings of X, and matrices give them X's score.
            shared = meanings[x] & meanings[y]
            table[x, y] = min(same[each] for each in shared - {"U", "O"} or shared)
        table[kinds == SKIPPED] = 0
        return replace(table_scoring(scoring.open, scoring.extend, table), letter_gaps=scoring.letter_gaps)

    def _row_of(self, symbol: str) -> int | None:
        assert self.matrix is not None
        if symbol == GAP:
            return None  # that row is of gaps, and not of a hyphen in text
        alphabet, rows = self.encoder.alphabet, list(self.matrix.letters)
        spellings = [symbol, symbol.upper()] + (["U"] if symbol == "T" and alphabet.is_nucleic else [])
        for spelling in spellings:
            if spelling in rows:
                return rows.index(spelling)
        return len(rows) if symbol == _STOP and alphabet is Alphabet.PROTEIN else None

    @property
    def _wildcard(self) -> str | None:
        # In a protein, N is asparagine and cannot stand for an unknown letter.
        alphabet = self.encoder.alphabet
        wanted = "NX" if alphabet.is_nucleic else "X" if alphabet is Alphabet.PROTEIN else "XN"
        return next((letter for letter in wanted if self.matrix and letter in self.matrix.letters), None)

    def _check_lacking(self, encoded: Encoded, lacking: list[int]) -> None:
        first = lacking[0]
        if all(each.max(initial=-1) < first for each in encoded.sequences):
            return
        used = np.concatenate([each[each >= first] for each in encoded.sequences])
        found = [repr(encoded.symbols[code]) for code in np.intersect1d(used, lacking)]
        if not found:
            return
        assert self.matrix is not None
        if self._wildcard is None:
            raise SeqcmpError(
                f"the matrix {self.matrix.name} has no {listed(found[:8])}, and no wildcard to stand in; choose "
                f"a {self.encoder.alphabet.label} matrix that has one, or use {self.without_matrix}"
            )
        # The text does not vary with the pair, so that a run shows it once.
        absent = [str(encoded.symbols[code]) for code in lacking if encoded.symbols[code] != GAP] or [GAP]
        warn(f"the matrix {self.matrix.name} has no {listed(absent[:8])}; such letters score as {self._wildcard}")
