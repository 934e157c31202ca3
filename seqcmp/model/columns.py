"""How a column of two letters counts, and the distances that follow from the counts."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cache
from math import log1p
from typing import Any

from seqcmp.model.alphabet import AMINO_ACIDS, GAP, Alphabet
from seqcmp.model.arrays import NDArray, np
from seqcmp.model.encoding import CodeArray, Encoded
from seqcmp.model.errors import SeqcmpError, check_choice
from seqcmp.model.metrics import AMBIGUITY_RULES
from seqcmp.model.path import DELETE, INSERT

# Any difference that is no transition counts as a transversion, in every alphabet.
ALIKE, TRANSITION, TRANSVERSION, SKIPPED = range(4)

_BASE_CODES = {
    "R": "AG",
    "Y": "CT",
    "S": "CG",
    "W": "AT",
    "K": "GT",
    "M": "AC",
    "B": "CGT",
    "D": "AGT",
    "H": "ACT",
    "V": "ACG",
    "N": "ACGT",
}
_RESIDUE_CODES = {"B": "DN", "Z": "EQ", "J": "IL", "X": AMINO_ACIDS[:20] + "UO"}


def ambiguity_codes(alphabet: Alphabet) -> dict[str, str]:
    """The letters that each IUPAC code stands for."""
    return _BASE_CODES if alphabet.is_nucleic else _RESIDUE_CODES if alphabet is Alphabet.PROTEIN else {}


def has_ambiguity(alphabet: Alphabet, encoded: Encoded) -> bool:
    codes = ambiguity_codes(alphabet)
    is_code = np.array([symbol in codes for symbol in encoded.symbols])
    return any(is_code[each].any() for each in encoded.sequences)


@dataclass(frozen=True)
class ColumnRules:
    alphabet: Alphabet
    ambiguous: str
    skips_gaps: bool  # if not, a gap is a letter like any other

    @property
    def description(self) -> str:
        return "ambiguity codes " + ("matched" if self.ambiguous == "match" else "skipped")

    def kinds(self, a: CodeArray, b: CodeArray, symbols: Sequence[Hashable]) -> NDArray["np.uint8"]:
        if self.alphabet is not Alphabet.TEXT:
            return _biological_table(self, symbols)[a, b]
        gap = symbols.index(GAP) if self.skips_gaps and GAP in symbols else -1
        return np.where((a == gap) | (b == gap), SKIPPED, np.where(a == b, ALIKE, TRANSVERSION)).astype(np.uint8)

    def table(self, symbols: Sequence[Hashable]) -> NDArray["np.uint8"]:
        """The kind of column that every two codes make."""
        codes = np.arange(len(symbols), dtype=np.int32)
        return self.kinds(codes[:, None], codes, symbols)


def paired_letters(
    operations: NDArray["np.uint8"], a: NDArray[Any], b: NDArray[Any]
) -> tuple[NDArray[Any], NDArray[Any]]:
    """Those in the columns that are no gap. `a` and `b` are the letters that the operations cover."""
    return a[operations[operations != DELETE] != INSERT], b[operations[operations != INSERT] != DELETE]


def check_ambiguity_rule(rule: str, alphabet: Alphabet) -> None:
    check_choice("rule for ambiguity codes", rule, AMBIGUITY_RULES)
    if rule != "literal" and alphabet is Alphabet.TEXT:
        raise SeqcmpError(
            f"--ambiguous {rule} is about IUPAC codes, and the input is read as text; "
            "drop it, or give --alphabet dna or protein"
        )


@cache
def _biological_table(rules: ColumnRules, symbols: str) -> NDArray["np.uint8"]:
    codes, is_nucleic = ambiguity_codes(rules.alphabet), rules.alphabet.is_nucleic

    def kind(x: str, y: str) -> int:
        in_x, in_y = set(codes.get(x, x)), set(codes.get(y, y))
        if (rules.skips_gaps and GAP in (x, y)) or (rules.ambiguous == "skip" and (x in codes or y in codes)):
            return SKIPPED
        if x == y or (rules.ambiguous == "match" and in_x & in_y):
            return ALIKE
        return TRANSITION if is_nucleic and in_x | in_y in ({"A", "G"}, {"C", "T"}) else TRANSVERSION

    return np.array([[kind(x, y) for y in symbols] for x in symbols], np.uint8)


def count_aligned_columns(
    codes: NDArray["np.uint8"], paths: NDArray[Any], runs: NDArray["np.uint32"], kinds: NDArray["np.uint8"]
) -> tuple[NDArray["np.int64"], NDArray["np.int64"]]:
    """For global paths through `codes`: the number of each kind among their pairs, and of their runs of gaps."""
    run_counts = paths["end_run"] - paths["first_run"]
    runs = runs[index_ranges(paths["first_run"], run_counts)]
    owners = np.repeat(np.arange(len(paths)), run_counts)
    operations, lengths = runs & 3, (runs >> 2).astype(np.int64)
    is_paired = operations < INSERT

    def paired_codes(offsets: NDArray["np.int64"], sizes: NDArray["np.int64"], absent: int) -> NDArray["np.uint8"]:
        steps = lengths * (operations != absent)
        starts = np.cumsum(steps) - steps + (offsets - np.cumsum(sizes) + sizes)[owners]
        return codes[index_ranges(starts[is_paired], lengths[is_paired])]

    a = paired_codes(paths["a_offset"], paths["rows"], DELETE)
    b = paired_codes(paths["b_offset"], paths["columns"], INSERT)
    bins = np.repeat(4 * owners[is_paired], lengths[is_paired]) + kinds[a, b]
    counts = np.bincount(bins, minlength=4 * len(paths)).reshape(-1, 4).T
    return counts, np.bincount(owners[~is_paired], minlength=len(paths))


def index_ranges(starts: NDArray["np.int64"], sizes: NDArray["np.int64"]) -> NDArray["np.int64"]:
    """Those ranges of indexes, one after another."""
    offsets: NDArray[np.int64] = np.repeat(starts - np.cumsum(sizes) + sizes, sizes)
    return offsets + np.arange(len(offsets), dtype=np.int64)


def site_counts(counts: NDArray["np.int64"]) -> NDArray["np.int64"]:
    """The columns that are compared."""
    return np.asarray(counts[ALIKE] + counts[TRANSITION] + counts[TRANSVERSION])


def column_distances(metric: str, counts: NDArray["np.int64"], normalize: bool = False) -> NDArray["np.float64"]:
    """`counts` has a row for each kind, and a column for each pair. An undefined distance is NaN."""
    transitions, transversions = counts[TRANSITION], counts[TRANSVERSION]
    differences = transitions + transversions
    sites = site_counts(counts)
    with np.errstate(divide="ignore", invalid="ignore"):
        if metric == "hamming":
            return np.asarray(np.where(normalize & counts.any(axis=0), differences / sites, differences))
        if metric == "p":
            found = differences / sites
        elif metric == "identity":
            found = counts[ALIKE] / sites
        elif metric == "snps":
            found = np.where(sites > 0, differences, np.nan)
        elif metric == "poisson":
            # Zuckerkandl and Pauling (1965): -ln(1 - p).
            found = _minus_log_rest(differences, sites)
        elif metric == "kimura":
            # Kimura (1983): -ln(1 - p - p^2 / 5).
            found = _minus_log_rest(differences * (5 * sites + differences), 5 * sites * sites)
        elif metric == "jc69":
            # Jukes and Cantor (1969): -3/4 ln(1 - 4p/3).
            found = 0.75 * _minus_log_rest(4 * differences, 3 * sites)
        else:
            # Kimura (1980): -1/2 ln(1 - 2P - Q) - 1/4 ln(1 - 2Q).
            found = 0.5 * _minus_log_rest(2 * transitions + transversions, sites)
            found += 0.25 * _minus_log_rest(2 * transversions, sites)
    return np.asarray(found)


def _minus_log_rest(part: NDArray["np.int64"], whole: NDArray["np.int64"]) -> NDArray["np.float64"]:
    """-ln(1 - part / whole), by the C library: the last digit of NumPy's varies with the processor."""
    shares, which = np.unique(np.where(part < whole, part / whole, 1.0), return_inverse=True)
    return np.array([-log1p(-share) if share < 1 else np.nan for share in shares.tolist()])[which]
