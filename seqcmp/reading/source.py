"""A file, a pipe or standard input, as chunks of bytes that are read once."""

import errno
import io
import os
import re
import select
import stat
import sys
from collections.abc import Iterator
from contextlib import ExitStack, suppress
from typing import Any

from seqcmp.model.errors import SeqcmpError, suggestion, warn
from seqcmp.reading.archives import CHUNK_SIZE, expanded

STANDARD_INPUT = "-"
_AS_LITERALS = "; to compare the arguments themselves, add --strings, or write asis: before one"


class Source:
    def __init__(self, argument: str) -> None:
        self.argument = argument
        self.name = "standard input" if argument == STANDARD_INPUT else argument
        status = self._status()
        if status and stat.S_ISDIR(status.st_mode):
            raise SeqcmpError(f"{self.name} is a directory; name a file in it")
        size = status.st_size if status and stat.S_ISREG(status.st_mode) else None
        self.can_reopen = size is not None and argument != STANDARD_INPUT
        self.identity = status and (status.st_dev, status.st_ino)
        self._size = size
        self._read = 0

    def chunks(self) -> Iterator[bytes]:
        """The content, expanded if it is compressed."""
        return expanded(self.stored_chunks(), self.name)

    def fraction_read(self) -> float | None:
        return min(1.0, self._read / self._size) if self._size else None

    def _status(self) -> os.stat_result | None:
        if self.argument == STANDARD_INPUT and sys.stdin is None:
            raise SeqcmpError("cannot read standard input: it is closed")
        try:
            return os.stat(sys.stdin.fileno() if self.argument == STANDARD_INPUT else self.argument)
        except io.UnsupportedOperation:  # a stand-in for standard input has no descriptor
            return None
        except FileNotFoundError:
            raise _missing(self.argument) from None
        except (OSError, ValueError) as error:
            raise self._unreadable(error) from None

    def stored_chunks(self) -> Iterator[bytes]:
        try:
            with ExitStack() as stack:
                is_named = self.argument != STANDARD_INPUT
                file: Any = stack.enter_context(open(self.argument, "rb")) if is_named else sys.stdin.buffer
                if file.isatty():
                    warn("reading from the keyboard; end the input with Ctrl-D")
                # A parent may leave a pipe non-blocking, where "nothing yet" would read as the end.
                must_wait = self.identity is not None and not os.get_blocking(file.fileno())
                while (not must_wait or select.select([file], [], [])) and (chunk := file.read1(CHUNK_SIZE)):
                    self._read += len(chunk)
                    yield chunk
        except OSError as error:
            raise self._unreadable(error) from None

    def _unreadable(self, error: Exception) -> SeqcmpError:
        reason = getattr(error, "strerror", None) or str(error)
        remedy = _AS_LITERALS if getattr(error, "errno", None) == errno.ENAMETOOLONG else ""
        return SeqcmpError(f"cannot read {_shortened(self.name)}: {reason.lower()}{remedy}")


def place_in(name: str, line: int) -> str:
    """A binary file has only line 0."""
    return f"{name}, line {line}" if line else name


def _shortened(name: str) -> str:
    return name if len(name) <= 200 else name[:40] + "..."


def _missing(argument: str) -> SeqcmpError:
    folder, name = os.path.split(argument)
    remedy = "" if re.search("[./]", argument) else _AS_LITERALS
    with suppress(OSError):
        if (nearest := suggestion(name, os.listdir(folder or ".")[:5000])).endswith("?"):
            remedy = remedy or f"; {nearest}"
    return SeqcmpError(f"cannot read {_shortened(argument) or repr('')}: no such file{remedy}")
