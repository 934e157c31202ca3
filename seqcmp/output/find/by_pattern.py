"""Regroups sites by pattern, for the formats that list a pattern's sites together."""

import os
import pickle
import tempfile
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import IO

from seqcmp.model.errors import SeqcmpError
from seqcmp.model.sites import Site, SiteTable

_LETTERS_HELD = 1 << 25
_SITE_LETTERS = 400  # which stand for the memory of a site's objects


class SitesByPattern:
    """Holds the latest sites in memory, and the earlier ones in a temporary file."""

    def __init__(self) -> None:
        self.distances: defaultdict[int, Counter[int]] = defaultdict(Counter)  # for each pattern, its sites at each
        self.targets_hit: Counter[int] = Counter()  # by each pattern
        self.target_count = 0
        self._last_target: dict[int, int] = {}
        self._held: defaultdict[int, list[Site]] = defaultdict(list)
        self._held_letters = 0
        self._places: defaultdict[int, list[int]] = defaultdict(list)  # of each pattern's lists in the file
        self._file: IO[bytes] | None = None

    def add(self, sites: SiteTable) -> None:
        """The table of each block must come, in order, even if it is empty."""
        self.target_count = sites.b.records[-1].index + 1
        for site in sites:
            self.targets_hit[site.pattern] += self._last_target.get(site.pattern) != site.target
            self._last_target[site.pattern] = site.target
            self._held[site.pattern].append(site)
            self.distances[site.pattern][site.distance] += 1
            self._held_letters += _SITE_LETTERS + len(site.matched)
            if self._held_letters > _LETTERS_HELD:
                self._store()

    def of(self, pattern: int) -> Iterator[Site]:
        """In the order in which they came."""
        for place in self._places[pattern]:
            assert self._file is not None
            self._file.seek(place)
            yield from map(Site._make, pickle.load(self._file))
        yield from self._held[pattern]

    def close(self) -> None:
        if self._file:
            self._file.close()

    def _store(self) -> None:
        try:
            self._file = self._file or tempfile.TemporaryFile()  # noqa: SIM115
            for pattern, sites in self._held.items():
                self._places[pattern].append(self._file.seek(0, os.SEEK_END))
                pickle.dump(list(map(tuple, sites)), self._file, pickle.HIGHEST_PROTOCOL)
            self._file.flush()
        except OSError as error:
            raise SeqcmpError(
                f"cannot keep the sites in the temporary folder: {error.strerror}; "
                "set TMPDIR to another, or use --format tsv, which keeps none"
            ) from None
        self._held.clear()
        self._held_letters = 0


@contextmanager
def by_pattern(tables: Iterable[SiteTable]) -> Iterator[SitesByPattern]:
    grouped = SitesByPattern()
    try:
        for sites in tables:
            grouped.add(sites)
        yield grouped
    finally:
        grouped.close()
