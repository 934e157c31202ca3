"""Settings for many alignments, resolved once."""

from collections.abc import Iterable, Mapping
from typing import Any

from seqcmp.api import fast
from seqcmp.api.align import general_alignment, general_score
from seqcmp.api.align_settings import AlignSettings
from seqcmp.api.arguments import Letters
from seqcmp.compare.requests import GapRegionsSource, GapTableSource, MatrixSource
from seqcmp.compare.schemes import given_matrix
from seqcmp.engines.alignment.catalog import ALIGNMENT
from seqcmp.model.alignment import Alignment
from seqcmp.model.alphabet import Alphabet
from seqcmp.model.errors import SeqcmpError, collected_warnings
from seqcmp.model.numbers import Number
from seqcmp.model.resources import DEFAULT_MAX_MEMORY
from seqcmp.model.sizes import parse_size
from seqcmp.reading.alphabets import named_alphabet
from seqcmp.reading.gap_files import load_gap_regions, load_gap_table

_LOADERS: dict[str, Any] = {"matrix": given_matrix, "gap_table": load_gap_table, "gap_regions": load_gap_regions}


class Aligner:
    """The mode and keywords of `align`, for many pairs. It can be pickled, and shared by threads.

    Files, arrays and lists are read now, so later changes to them have no effect. Settings that no input could
    make right are refused now. Unless `alphabet` is given, it is decided for each pair.
    """

    def __init__(
        self,
        mode: str = "global",
        *,
        matrix: "MatrixSource | None" = None,
        match: Number | None = None,
        mismatch: Number | None = None,
        gap_open: Number | None = None,
        gap_extend: Number | None = None,
        gap: Number | None = None,
        gap_log: Number | None = None,
        gap_table: "GapTableSource | None" = None,
        gap_regions: "GapRegionsSource | None" = None,
        free_ends: str | Iterable[str] = (),
        strand: str = "forward",
        ambiguous: str = "literal",
        circular: bool = False,
        alphabet: str = "auto",
        ignore_case: bool = False,
        algo: str = "auto",
        max_memory: int | str = DEFAULT_MAX_MEMORY,
        codons: bool = False,
        genetic_code: int | None = None,
    ) -> None:
        given = {name: value for name, value in locals().items() if name != "self"}
        given |= {name: load(given[name]) for name, load in _LOADERS.items() if given[name] is not None}
        if not isinstance(free_ends, str | Mapping):
            given["free_ends"] = tuple(free_ends)
        _check(AlignSettings(**given))
        self.__setstate__(given)

    def align(self, a: Letters, b: Letters) -> Alignment:
        """What `seqcmp.align` gives with these settings."""
        return self._scorings.align(a, b) or general_alignment(a, b, self._settings)

    def score(self, a: Letters, b: Letters) -> float:
        """What `seqcmp.score` gives with these settings."""
        found = self._scorings.score(a, b)
        return general_score(a, b, self._settings) if found is None else found

    def __repr__(self) -> str:
        shown = {name: each.name if name in _LOADERS else each for name, each in self._settings.changed().items()}
        keywords = [f"{name}={value!r}" for name, value in shown.items() if name != "mode"]
        return f"Aligner({', '.join([repr(self._settings.mode), *keywords])})"

    def __getstate__(self) -> dict[str, Any]:
        return self._settings._asdict()

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._settings = AlignSettings(**state)
        self._scorings = fast.scorings_of(tuple(self._settings))


def _check(settings: AlignSettings) -> None:
    """Warnings wait for a pair, since they depend on its alphabet."""
    ALIGNMENT.check_name(settings.algo)
    parse_size(settings.max_memory)
    named, refusals = named_alphabet(settings.alphabet), []
    # Only a comparer checks these two, and it loads NumPy.
    build = settings.comparer if settings.strand != "forward" or settings.circular else settings.model
    for alphabet in [named] if named else Alphabet:
        try:
            with collected_warnings():
                build(alphabet)
            return
        except SeqcmpError as refusal:
            refusals.append(refusal)
    raise refusals[0]
