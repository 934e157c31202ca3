"""The two files of a diff, as the bytes that they hold: nothing is unpacked or decoded."""

import os
import time
from typing import NamedTuple

from seqcmp.model.errors import SeqcmpError
from seqcmp.reading.literal_arguments import literal_of
from seqcmp.reading.settings import ReadSettings
from seqcmp.reading.source import STANDARD_INPUT, Source

_SNIFFED = 4096  # bytes; GNU diff looks at one disk block
_LARGEST = (1 << 30) - 1  # bytes; it ends an endless stream, and keeps every count of lines within a path's 30 bits


class DiffFile(NamedTuple):
    name: str
    content: bytes
    modified: int | None = None  # in nanoseconds since 1970; None for a literal
    is_whole: bool = True  # of a file past the limit, only the start is held

    @property
    def is_binary(self) -> bool:
        return b"\0" in self.content[:_SNIFFED]


def are_folders(old: str, new: str, new_file: bool) -> bool:
    """With `new_file`, one of the two may be missing."""
    paths = [each for each in (old, new) if not (new_file and _is_missing(each))]
    return bool(paths) and all(map(_is_folder, paths))


def read_arguments(old: str, new: str, strings: bool, new_file: bool) -> tuple[DiffFile, DiffFile]:
    """A folder beside a file stands for its own file of that name. With `new_file`, a missing file is empty."""
    old_text, new_text = (literal_of(each, ReadSettings(strings)) for each in (old, new))
    if old_text is not None or new_text is not None:
        return (
            _read(Source(old)) if old_text is None else _literal("a", old_text),
            _read(Source(new)) if new_text is None else _literal("b", new_text),
        )
    if _is_folder(old) and new != STANDARD_INPUT:
        return read_files(os.path.join(old, os.path.basename(new)), new)
    if _is_folder(new) and old != STANDARD_INPUT:
        return read_files(old, os.path.join(new, os.path.basename(old)))
    missing = [each for each in (old, new) if new_file and _is_missing(each)]
    return read_files(old, new, missing[0] if len(missing) == 1 else None)


def read_files(old: str, new: str, absent: str | None = None) -> tuple[DiffFile, DiffFile]:
    """The one that is `absent` is empty and dated 1970, which tells `patch` to create or delete it."""
    if absent is not None:
        first, second = (DiffFile(each, b"", 0) if each == absent else _read(Source(each)) for each in (old, new))
        return first, second
    old_source, new_source = Source(old), Source(new)
    first = _read(old_source)
    # A pipe that is named twice can be read only once.
    is_one = old == new or (old_source.identity == new_source.identity and not old_source.can_reopen)
    return first, first._replace(name=new) if is_one else _read(new_source)


def have_same_bytes(old: DiffFile, new: DiffFile) -> bool:
    if old.is_whole or new.is_whole:
        return old.is_whole == new.is_whole and old.content == new.content
    if os.path.getsize(old.name) != os.path.getsize(new.name):
        return False
    import filecmp

    return filecmp.cmp(old.name, new.name, shallow=False)


def too_large(name: str) -> SeqcmpError:
    return SeqcmpError(f"{name} is past the limit of {_LARGEST:,} bytes; split it, or use cmp")


def _is_folder(argument: str) -> bool:
    return argument != STANDARD_INPUT and os.path.isdir(argument)


def _is_missing(argument: str) -> bool:
    """A file that we may not look at is not missing."""
    if argument == STANDARD_INPUT or literal_of(argument, ReadSettings()) is not None:
        return False
    try:
        os.stat(argument)
    except (OSError, ValueError) as error:
        return isinstance(error, FileNotFoundError)
    return False


def _literal(name: str, text: str) -> DiffFile:
    """It is taken as a file would hold it, with a newline at its end."""
    return DiffFile(name, os.fsencode(text) + b"\n" * (text[-1:] not in "\n"))


def _read(source: Source) -> DiffFile:
    status = os.stat(source.argument) if source.can_reopen else None
    modified = status.st_mtime_ns if status else time.time_ns()
    if status and status.st_size > _LARGEST:
        return DiffFile(source.argument, next(source.stored_chunks(), b""), modified, is_whole=False)
    if source.argument == STANDARD_INPUT and source.identity and os.fstat(0).st_size > _LARGEST:
        raise too_large(source.name)
    chunks, size = [], 0
    for chunk in source.stored_chunks():
        chunks.append(chunk)
        size += len(chunk)
        if size > _LARGEST:
            raise too_large(source.name)
    return DiffFile(source.argument, b"".join(chunks), modified)
