"""Where results go. A file appears whole or not at all."""

import io
import locale
import os
import signal
import stat
import sys
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO

from seqcmp.model.errors import SeqcmpError

_partial_files: set[str] = set()


def discard_partial_files() -> None:
    """For a process that is about to end without unwinding."""
    for path in list(_partial_files):
        with suppress(OSError):
            os.unlink(path)


@contextmanager
def open_destination(path: str | None, inputs: Iterable[str]) -> Iterator[BinaryIO]:
    """None and `-` are standard output. `inputs` are the paths that must not be written to."""
    is_standard = path is None or path == "-"
    name = "standard output" if is_standard else path or "''"
    try:
        if path is None or is_standard:
            with _open_standard_output(inputs) as file:
                yield file
        else:
            with _open_path(path, inputs) as file:
                yield file
    except (ConnectionError, TimeoutError):  # a closed pipe is no error, and the others are not ours
        raise
    except OSError as error:
        raise SeqcmpError(f"cannot write to {name}: {(error.strerror or str(error)).lower()}") from None


def lacks_unicode(path: str | None) -> bool:
    """A file is always written in UTF-8."""
    encodings = (locale.getencoding(), sys.stdout.encoding or "") if path in (None, "-") else ()
    return any(not each.lower().replace("-", "").startswith("utf8") for each in encodings)


def _check_not_input(name: str, status: os.stat_result, inputs: Iterable[str]) -> None:
    if not stat.S_ISREG(status.st_mode):
        return
    for each in inputs:
        try:
            is_same = os.path.samestat(status, os.fstat(0) if each == "-" else os.stat(each))
        except (OSError, ValueError):
            continue
        if is_same:
            shown = "standard input" if each == "-" else f"the input {each}"
            raise SeqcmpError(f"{name} is the same file as {shown}; write the results to another")


@contextmanager
def _open_standard_output(inputs: Iterable[str]) -> Iterator[BinaryIO]:
    if sys.stdout is None:
        raise SeqcmpError("cannot write to standard output: it is closed")
    with suppress(OSError):  # a stand-in for standard output has no descriptor
        _check_not_input("standard output", os.fstat(sys.stdout.fileno()), inputs)
    if isinstance(sys.stdout.buffer, io.RawIOBase):
        # With PYTHONUNBUFFERED, a write to a full disk may stop short and raise nothing.
        with open(sys.stdout.fileno(), "wb", closefd=False) as file:
            yield file
    else:
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()


@contextmanager
def _open_path(path: str, inputs: Iterable[str]) -> Iterator[BinaryIO]:
    try:
        status = os.stat(path)
    except FileNotFoundError:
        status = None
        if not os.path.basename(path):
            raise
    if status:
        _check_not_input(path, status, inputs)
        # /dev/stdout may lead to a file that the shell has opened, which must not be replaced.
        is_descriptor = os.path.abspath(path).startswith(("/dev/std", "/dev/fd/", "/proc/"))
        if is_descriptor or not stat.S_ISREG(status.st_mode):
            with open(path, "ab") as file:
                yield file
            return
        # Renaming would get round the file's own protection.
        os.close(os.open(path, os.O_WRONLY))
    with _replacing(os.path.realpath(path), status) as file:
        yield file


@contextmanager
def _replacing(target: str, old: os.stat_result | None) -> Iterator[BinaryIO]:
    partial = os.path.join(os.path.dirname(target), f".seqcmp-{os.urandom(6).hex()}.part")
    _partial_files.add(partial)
    try:
        with _discarding_when_killed(), open(partial, "xb") as file:
            if old:
                with suppress(OSError):  # not every user or file system allows these
                    os.fchmod(file.fileno(), stat.S_IMODE(old.st_mode))
                    os.fchown(file.fileno(), -1, old.st_gid)
            yield file
            file.flush()
            os.fsync(file.fileno())  # network file systems report a full disk only here
        os.replace(partial, target)
    finally:
        with suppress(OSError):
            os.unlink(partial)
        _partial_files.discard(partial)


@contextmanager
def _discarding_when_killed() -> Iterator[None]:
    def discard_and_die(number: int, _frame: object) -> None:
        discard_partial_files()
        signal.signal(number, signal.SIG_DFL)
        signal.raise_signal(number)

    is_main = threading.current_thread() is threading.main_thread()
    fatal = [each for each in (signal.SIGTERM, signal.SIGHUP) if is_main and signal.getsignal(each) is signal.SIG_DFL]
    for number in fatal:
        signal.signal(number, discard_and_die)
    try:
        yield
    finally:
        for number in fatal:
            signal.signal(number, signal.SIG_DFL)
