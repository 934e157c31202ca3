"""The public functions for longest common subsequences."""

from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any

from seqcmp.api import fast
from seqcmp.api.arguments import Items, items_of, listed_sequences, records_of, resources_of
from seqcmp.engines.engine import AUTO
from seqcmp.model.encoding import Encoder
from seqcmp.model.errors import SeqcmpError
from seqcmp.model.lcs_variant import LcsVariant
from seqcmp.model.resources import DEFAULT_MAX_MEMORY
from seqcmp.model.subsequence import CommonSubsequence, Units

if TYPE_CHECKING:
    from seqcmp.compare.lcs_solver import LcsSolver


def lcs(
    a: Items,
    b: Items,
    algo: str = "auto",
    *,
    unit: str = "char",
    any_frame: bool = False,
    partial_words: bool = False,
    block: int | None = None,
    contiguous: str | None = None,
    cyclic: bool = False,
    unoriented: bool = False,
    alphabet: str = "auto",
    ignore_case: bool = False,
    max_memory: int | str = DEFAULT_MAX_MEMORY,
) -> CommonSubsequence:
    """A longest common subsequence of two sequences of letters, or of any hashable items.

    Each keyword means what the flag of that name means to `seqcmp lcs`.
    """
    variant = LcsVariant(unit, any_frame, partial_words, block, contiguous, cyclic, unoriented)
    solver = _solver([a, b], variant, alphabet, ignore_case, max_memory, algo)
    return solver.subsequence(solver.best(algo, traced=True))


def lcs_length(
    a: Items,
    b: Items,
    algo: str = "auto",
    *,
    unit: str = "char",
    any_frame: bool = False,
    partial_words: bool = False,
    block: int | None = None,
    contiguous: str | None = None,
    cyclic: bool = False,
    unoriented: bool = False,
    alphabet: str = "auto",
    ignore_case: bool = False,
    max_memory: int | str = DEFAULT_MAX_MEMORY,
) -> int:
    """The length of `lcs` with the same arguments, without the work of finding the subsequence."""
    if (
        block is None
        and contiguous is None
        and not (any_frame or partial_words or cyclic or unoriented)
        and unit == "char"
        and algo == "auto"
        and max_memory is DEFAULT_MAX_MEMORY
        and (found := fast.lcs_length(a, b, alphabet, ignore_case)) is not None
    ):
        return found
    variant = LcsVariant(unit, any_frame, partial_words, block, contiguous, cyclic, unoriented)
    return _solver([a, b], variant, alphabet, ignore_case, max_memory, algo).best(algo, traced=False).length


def lcs_all(
    a: Items,
    b: Items,
    *,
    unit: str = "char",
    alphabet: str = "auto",
    ignore_case: bool = False,
    max_memory: int | str = DEFAULT_MAX_MEMORY,
) -> Iterator[CommonSubsequence]:
    """Each distinct longest common subsequence, lazily. There may be astronomically many: see `lcs_count`."""
    solver = _solver([a, b], LcsVariant(unit), alphabet, ignore_case, max_memory)
    return map(solver.subsequence, solver.distinct(solver.best(AUTO, traced=False).length))


def lcs_count(
    a: Items,
    b: Items,
    *,
    unit: str = "char",
    alphabet: str = "auto",
    ignore_case: bool = False,
    max_memory: int | str = DEFAULT_MAX_MEMORY,
) -> int:
    """The exact number of distinct longest common subsequences, found without listing them."""
    solver = _solver([a, b], LcsVariant(unit), alphabet, ignore_case, max_memory)
    return solver.count(solver.best(AUTO, traced=False).length)


def lcs_certificate(
    a: Items,
    b: Items,
    *,
    unit: str = "char",
    alphabet: str = "auto",
    ignore_case: bool = False,
    max_memory: int | str = DEFAULT_MAX_MEMORY,
) -> list[list[tuple[int, int]]]:
    """Every matching pair (i, j), in as many chains as the LCS has items, which proves that none is longer.

    Along a chain i never falls and j never rises, so a common subsequence takes at most one pair from each.
    """
    solver = _solver([a, b], LcsVariant(unit), alphabet, ignore_case, max_memory)
    stride = solver.encoded.units[0].stride
    return [[(i, j) for i, j in (chain * stride).tolist()] for chain in solver.cover()]


def lcs_multiple(
    sequences: Iterable[Items],
    *,
    unit: str = "char",
    alphabet: str = "auto",
    ignore_case: bool = False,
    max_memory: int | str = DEFAULT_MAX_MEMORY,
) -> CommonSubsequence:
    """An exact longest common subsequence of two or more sequences. Each of its `pairs` has an index for each."""
    if len(listed := listed_sequences(sequences, "lcs_multiple")) < 2:
        raise SeqcmpError(f"a common subsequence needs at least two sequences, not {len(listed)}")
    solver = _solver(listed, LcsVariant(unit), alphabet, ignore_case, max_memory)
    return solver.subsequence(solver.best(AUTO, traced=True))


def _solver(
    sequences: Sequence[Any],
    variant: LcsVariant,
    alphabet: str,
    ignore_case: bool,
    max_memory: int | str,
    algo: str = AUTO,
) -> "LcsSolver":
    from seqcmp.compare.lcs_solver import LcsSolver, check_algo
    from seqcmp.compare.lcs_units import EncodedUnits, units_of

    check_algo(algo, variant)
    if variant.unit == "char":
        items, (codes, symbols), _ = items_of(sequences, alphabet, ignore_case)
        encoded = EncodedUnits(list(map(Units, items)), codes, len(symbols))
    else:
        variant.check_alphabet(alphabet)
        chosen, records = records_of(sequences, "text" if variant.reads_text else alphabet)
        encoded = units_of(records, Encoder(chosen, ignore_case), variant)
    return LcsSolver(encoded, variant, resources_of(max_memory))
