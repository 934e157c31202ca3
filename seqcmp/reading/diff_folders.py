"""Pairs the entries of two folders by name, as GNU diff does."""

import os
import re
import stat
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from typing import NamedTuple

from seqcmp.model.errors import SeqcmpError

_KINDS = {
    stat.S_IFDIR: "directory",
    stat.S_IFREG: "regular file",
    stat.S_IFIFO: "fifo",
    stat.S_IFSOCK: "socket",
    stat.S_IFCHR: "character special file",
    stat.S_IFBLK: "block special file",
}


class FilePair(NamedTuple):
    old: str
    new: str
    name: str  # within the two folders
    absent: str | None  # `old` or `new`, if there is no such file


class Remark(NamedTuple):
    """About entries that are not compared."""

    text: str
    is_difference: bool = True


Finding = FilePair | Remark | SeqcmpError


class _Entry(NamedTuple):
    path: str
    status: os.stat_result | None  # None if there is no such entry
    above: frozenset[tuple[int, int]] = frozenset()  # the folders that lead to it

    @property
    def identity(self) -> tuple[int, int] | None:
        return self.status and (self.status.st_dev, self.status.st_ino)

    @property
    def kind(self) -> str:
        assert self.status
        kind = _KINDS.get(stat.S_IFMT(self.status.st_mode), "special file")
        return "regular empty file" if kind == "regular file" and not self.status.st_size else kind

    def names(self) -> list[str]:
        return os.listdir(self.path) if self.status else []

    def child(self, name: str, exists: bool) -> "_Entry":
        path = f"{self.path.rstrip('/')}/{name}"
        return _Entry(path, os.stat(path) if exists else None, self.above.union(filter(None, [self.identity])))


@dataclass(frozen=True)
class FolderRules:
    recursive: bool = False
    new_file: bool = False
    exclude: Sequence[str] = ()

    def walk(self, old: str, new: str) -> Iterator[Finding]:
        """Depth first, by the bytes of the names. A fault is a finding too, so that the rest is still compared."""
        roots = (_Entry(path, os.stat(path) if os.path.exists(path) else None) for path in (old, new))
        # A stack, since folders may be nested deeper than calls may.
        waiting: list[Finding | tuple[_Entry, _Entry, str]] = [(next(roots), next(roots), "")]
        while waiting:
            if isinstance(found := waiting.pop(), Finding):
                yield found
            else:
                waiting += reversed(list(self._within(*found)))

    def _within(self, old: _Entry, new: _Entry, prefix: str) -> Iterator[Finding | tuple[_Entry, _Entry, str]]:
        if old.identity == new.identity:
            return
        if all(each.status is None or each.identity in each.above for each in (old, new)):
            loop = old.path if old.status else new.path
            yield SeqcmpError(f"{loop} is a link to a folder that holds it; leave it out with -x")
            return
        try:
            in_old, in_new = set(old.names()), set(new.names())
        except OSError as error:
            yield _unreadable(error)
            return
        patterns = list(map(_for_fnmatch, self.exclude))
        for name in sorted(in_old | in_new, key=os.fsencode):
            if any(fnmatchcase(name, pattern) for pattern in patterns):
                continue
            if not self.new_file and (name in in_old) != (name in in_new):
                yield Remark(f"Only in {old.path if name in in_old else new.path}: {name}")
                continue
            try:
                yield self._pair(old.child(name, name in in_old), new.child(name, name in in_new), prefix + name)
            except OSError as error:
                yield _unreadable(error)

    def _pair(self, old: _Entry, new: _Entry, name: str) -> Finding | tuple[_Entry, _Entry, str]:
        kinds = [(each if each.status else other).kind for each, other in ((old, new), (new, old))]
        if kinds == ["directory"] * 2:
            if self.recursive:
                return old, new, f"{name}/"
            return Remark(f"Common subdirectories: {old.path} and {new.path}", is_difference=False)
        if all(kind.startswith("regular") for kind in kinds):
            return FilePair(old.path, new.path, name, next((each.path for each in (old, new) if not each.status), None))
        # Reading a pipe or a device might never end.
        return Remark(f"File {old.path} is a {kinds[0]} while file {new.path} is a {kinds[1]}")


def _for_fnmatch(pattern: str) -> str:
    """Shell patterns have two spellings that Python's lack: a backslash before a character, and [^...]."""
    return re.sub(r"\\([*?[])|\\(.)|\[\^", lambda found: f"[{found[1]}]" if found[1] else found[2] or "[!", pattern)


def _unreadable(error: OSError) -> SeqcmpError:
    return SeqcmpError(f"cannot read {error.filename}: {(error.strerror or str(error)).lower()}")
