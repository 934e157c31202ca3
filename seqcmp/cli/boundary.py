"""The one place where errors, warnings and signals become messages and exit statuses."""

import io
import os
import signal
import sys
import threading
import time
import warnings
from collections.abc import Callable
from contextlib import suppress
from typing import NoReturn

import click

from seqcmp.cli.destination import discard_partial_files
from seqcmp.cli.progress import status_line
from seqcmp.model.errors import SeqcmpError, SeqcmpWarning

FAILED, INTERRUPTED, PIPE_CLOSED = 2, 130, 141

_GRACE = 0.25  # seconds that a command has to unwind after Ctrl-C
_LONGEST_MESSAGE = 1000


def run_guarded(command: Callable[[], object]) -> NoReturn:
    """Runs a command and exits, with its result as the status if that is an int."""
    _show_warnings_plainly()
    _watch_for_interrupt()
    try:
        status = _status_of(command)
    except KeyboardInterrupt:  # it came while another error was being reported
        status = INTERRUPTED
    if status in (INTERRUPTED, PIPE_CLOSED):
        _exit_now(status)
    try:
        _flush_output()
    except OSError:
        # Already reported. Python would try again as it exits, complain, and change the status.
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    sys.exit(status)


def _status_of(command: Callable[[], object]) -> int:
    stdout = sys.stdout
    try:
        result = command()
        _flush_output()
    except (KeyboardInterrupt, click.Abort):
        return INTERRUPTED
    except BrokenPipeError:
        return PIPE_CLOSED
    except SystemExit as request:
        # click answers a closed pipe by wrapping standard output and exiting with 1.
        if request.code == 1 and sys.stdout is not stdout:
            return PIPE_CLOSED
        raise
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
        return FAILED
    except Exception as error:
        if message := _message_for(error):
            _say("error", message)
        else:
            # A fault of ours keeps its traceback, but not Python's status of 1, which means "different".
            status_line.erase()
            sys.excepthook(type(error), error, error.__traceback__)
        return FAILED
    return result if isinstance(result, int) else 0


def _message_for(error: Exception) -> str | None:
    if isinstance(error, SeqcmpError | SeqcmpWarning):
        return str(error)
    if isinstance(error, click.ClickException):
        message = " ".join(error.format_message().split())
        message = message[:1].lower() + message[1:]
        context = getattr(error, "ctx", None)
        if context is None or message.endswith(("?", "?)")):
            return message
        return f"{message.rstrip('.')}; see `{context.command_path} --help`"
    if isinstance(error, MemoryError):
        return "out of memory; compare shorter ranges, or lower --threads or --max-memory"
    if isinstance(error, OSError):
        reason = (error.strerror or str(error)).lower()
        return f"{error.filename}: {reason}" if error.filename else reason
    if _is_unbuilt(error):
        return "seqcmp's compiled modules are not built; install it with `pip install .`"
    return None


def _is_unbuilt(error: Exception) -> bool:
    """Whether a module that must be compiled was imported from its source."""
    from traceback import walk_tb

    if isinstance(error, ImportError) and (error.name or "").startswith(("cython", "seqcmp._cyutility")):
        return True
    # With Cython installed, `import cython` works and a later line fails. Compiled modules lack the name.
    modules = [frame.f_globals for frame, _ in walk_tb(error.__traceback__)]
    return any("cython" in each and each["__name__"].startswith("seqcmp.") for each in modules)


def report_error(error: SeqcmpError) -> None:
    """For a fault that a command goes on after. It must still end with the status FAILED."""
    _say("error", str(error))


def _say(kind: str, message: str) -> None:
    if len(message) > _LONGEST_MESSAGE:  # the middle is then someone's id or argument
        message = f"{message[: _LONGEST_MESSAGE // 2]}...{message[-_LONGEST_MESSAGE // 2 :]}"
    visible = "".join(each if each.isprintable() else repr(each)[1:-1] for each in message)
    status_line.say(f"seqcmp: {kind}: {visible}")


def _show_warnings_plainly() -> None:
    said: set[str] = set()

    def show(message: Warning | str, *_place: object, **_more: object) -> None:
        if str(message) not in said:
            said.add(str(message))
            _say("warning", str(message))

    warnings.simplefilter("always", SeqcmpWarning)
    warnings.showwarning = show


def _flush_output() -> None:
    if sys.stdout is not None and not sys.stdout.closed:
        sys.stdout.flush()


def _interrupt(_number: int, _frame: object) -> NoReturn:
    # What click and dying workers would say from here on is only noise.
    with status_line.lock:
        status_line.erase()
        sys.stderr = io.StringIO()
    raise KeyboardInterrupt


def _watch_for_interrupt() -> None:
    """Ends the process soon after Ctrl-C, even if the main thread is in a library or waits for workers."""
    if signal.getsignal(signal.SIGINT) is signal.SIG_IGN:  # as in a job that a script put in the background
        return
    signal.signal(signal.SIGINT, _interrupt)
    reading, writing = os.pipe()
    os.set_blocking(writing, False)
    signal.set_wakeup_fd(writing, warn_on_full_buffer=False)

    def watch() -> None:
        while signal.SIGINT not in os.read(reading, 64):
            pass
        time.sleep(_GRACE)
        _exit_now(INTERRUPTED)

    threading.Thread(target=watch, name="interrupt", daemon=True).start()


def _exit_now(status: int) -> NoReturn:
    """Does not wait for worker threads, as a normal exit would."""
    with suppress(KeyboardInterrupt):
        discard_partial_files()
        if status_line.lock.acquire(timeout=0.05):
            status_line.erase()
    os._exit(status)
