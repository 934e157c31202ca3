"""A progress bar on a terminal, and one notice anywhere when a run will be very long."""

import os
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import pairwise

from seqcmp.model.errors import is_silenced

_DELAY = 1.0  # seconds before the bar first shows, and after results were written
_INTERVAL = 0.1
_LAP = 1.0  # seconds, at least, over which a rate is taken
_VERY_LONG = 300.0
_BAR_WIDTH = 30


class _StatusLine:
    """The last line of the terminal, which the bar and all messages share."""

    def __init__(self) -> None:
        self.lock = threading.RLock()
        self._is_drawn = False

    def draw(self, text: str) -> None:
        with self.lock:
            self._is_drawn = True
            self._write(f"\r{text}\x1b[K\r")

    def erase(self) -> None:
        with self.lock:
            if self._is_drawn:
                self._is_drawn = False
                self._write("\r\x1b[K")

    def say(self, message: str) -> None:
        with self.lock:
            self.erase()
            self._write(message + "\n")

    @staticmethod
    def _write(text: str) -> None:
        # A standard error that is closed, or was interrupted in a write, must not cost the results.
        with suppress(OSError, ValueError, AttributeError, RuntimeError):
            sys.stderr.write(text)
            sys.stderr.flush()


status_line = _StatusLine()


class _Forecast:
    """The time left, from the laps between reports. It errs short, since a false alarm stops a good run."""

    def __init__(self) -> None:
        # Times, and the fractions then. They start at the first report, which leaves out the time spent reading.
        self._marks: list[tuple[float, float]] = []
        self._latest = 0.0

    def note(self, now: float, fraction: float | None) -> None:
        if not fraction or fraction < self._latest / 2:  # another engine has taken over, at a pace of its own
            self._marks.clear()
        # Only a new report ends a lap, so a run that waits for its reader does not look ever slower.
        is_new = fraction != self._latest
        if fraction and is_new and (not self._marks or self._ends_lap(now, fraction)):
            self._marks.append((now, fraction))
        self._latest = fraction or 0.0

    @property
    def remaining(self) -> float | None:
        """At the rate of all laps, or of their later half if the run has sped up."""
        marks = self._marks
        if len(marks) < 3:
            return None
        return min(self._at_rate(marks[0], marks[-1]), self._at_rate(marks[(len(marks) - 1) // 2], marks[-1]))

    def surely_exceeds(self, seconds: float) -> bool:
        laps = pairwise(self._marks[-3:])
        return (self.remaining or 0) > seconds and all(self._at_rate(*lap) > seconds for lap in laps)

    def _ends_lap(self, now: float, fraction: float) -> bool:
        return now - self._marks[-1][0] >= _LAP and fraction > self._marks[-1][1]

    def _at_rate(self, start: tuple[float, float], end: tuple[float, float]) -> float:
        return max(0.0, 1 - self._latest) * (end[0] - start[0]) / (end[1] - start[1])


class Progress:
    """Workers only leave a number here. One thread of its own does the timing and the drawing."""

    def __init__(self) -> None:
        self._fraction: float | None = None
        self._started = self._cleared = time.monotonic()
        self._is_updated = False
        self._forecast = _Forecast()
        self._has_warned = False

    def update(self, fraction: float | None) -> None:
        """`fraction` is the share of the whole run that is done, or None or 0 if that is unknown."""
        self._fraction = fraction or None
        self._is_updated = True

    def clear(self) -> None:
        """Takes the bar away for a while, so that results can be written to the terminal."""
        with status_line.lock:
            self._cleared = time.monotonic()
            self._is_updated = False
            status_line.erase()

    def refresh(self, now: float) -> None:
        fraction = self._fraction
        self._forecast.note(now, fraction)
        remaining = self._forecast.remaining
        if remaining and not (self._has_warned or is_silenced()) and self._forecast.surely_exceeds(_VERY_LONG):
            self._has_warned = True
            status_line.say(
                f"seqcmp: warning: this will take a long time, about {shown_duration(remaining)} "
                "at the present rate; Ctrl-C stops it"
            )
        with status_line.lock:
            is_due = now - self._cleared >= _DELAY and (self._is_updated or self._cleared == self._started)
            if is_due and (columns := _terminal_columns()):
                status_line.draw(_bar(fraction, now - self._started, remaining, columns))


@contextmanager
def progress_reporter() -> Iterator[Progress]:
    progress, finished = Progress(), threading.Event()

    def keep_refreshing() -> None:
        while not finished.wait(_INTERVAL):
            progress.refresh(time.monotonic())

    thread = threading.Thread(target=keep_refreshing, name="progress", daemon=True)
    thread.start()
    try:
        yield progress
    finally:
        finished.set()
        thread.join()
        progress.clear()


def shown_duration(seconds: float) -> str:
    for unit, size in ("days", 86400), ("hours", 3600), ("minutes", 60):
        if seconds >= 2 * size:
            return f"{seconds / size:,.0f} {unit}"
    return f"{seconds:.0f} s"


def _terminal_columns() -> int:
    """0 unless standard error is a terminal that can be drawn on, and this job is in its foreground."""
    try:
        descriptor = sys.stderr.fileno()
        columns = os.get_terminal_size(descriptor).columns or 80
    except (OSError, ValueError, AttributeError):
        return 0
    with suppress(OSError):  # only the controlling terminal has a foreground
        if os.tcgetpgrp(descriptor) != os.getpgrp():
            return 0
    return 0 if os.environ.get("TERM") == "dumb" else columns


def _bar(fraction: float | None, elapsed: float, remaining: float | None, columns: int) -> str:
    done, due = "━·" if (sys.stderr.encoding or "").lower().startswith("utf") else "#."
    figures = shown_duration(elapsed) + (f", about {shown_duration(remaining)} left" if remaining else "")
    width = max(5, min(_BAR_WIDTH, columns - 45))
    if fraction is None:
        start = int(elapsed / _INTERVAL) % (width - 2)
        bar = (due * start + done * 3).ljust(width, due)
    else:
        fraction = min(max(fraction, 0.0), 1.0)
        bar = f"{(done * int(fraction * width)).ljust(width, due)} {int(fraction * 100):3}%"
    return f"{bar}  {figures}"[: columns - 1]
