"""The errors and warnings that users see. A message is one line: the place, the fault, the remedy."""

import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar


class SeqcmpError(ValueError):
    """Input or settings that seqcmp refuses."""


class EngineRefusal(SeqcmpError):
    """One engine cannot do a job that another may. `reason` completes a sentence that starts with its name."""

    def __init__(self, message: str, reason: str = "") -> None:
        super().__init__(message)
        self.reason = reason or message


class SeqcmpWarning(UserWarning):
    """Something odd about the input, which still has a result."""


_collected: ContextVar[dict[str, None] | None] = ContextVar("collected", default=None)


_advised: set[str] | None = None  # the kinds given so far; None outside a command
_is_silenced = False


def warn(message: str) -> None:
    if _is_silenced:
        return
    if (collected := _collected.get()) is None:
        warnings.warn(message, SeqcmpWarning, stacklevel=2)
    else:
        collected[message] = None


def wants_advice() -> bool:
    return _advised is not None and not _is_silenced


def is_silenced() -> bool:
    return _is_silenced


@contextmanager
def silenced() -> Iterator[None]:
    """Those of libraries too."""
    global _is_silenced
    _is_silenced = True
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    finally:
        _is_silenced = False


def advise(kind: str, message: str) -> None:
    """Warns that a result may mislead, once for each kind in a run. The Python functions give no advice."""
    if _advised is not None and kind not in _advised:
        _advised.add(kind)
        warn(message)


@contextmanager
def giving_advice() -> Iterator[None]:
    global _advised
    _advised = set()
    try:
        yield
    finally:
        _advised = None


@contextmanager
def collected_warnings() -> Iterator[Iterable[str]]:
    """Keeps this thread's distinct warnings, to be shown elsewhere. `catch_warnings` would take every thread's."""
    collected: dict[str, None] = {}
    token = _collected.set(collected)
    try:
        yield collected
    finally:
        _collected.reset(token)


def listed(names: Iterable[str], conjunction: str = "or") -> str:
    *others, last = names
    return f"{', '.join(others)} {conjunction} {last}" if others else last


def suggestion(name: str, known: Iterable[str]) -> str:
    """The nearest of the known names as a question, or all of them if they are few; else empty."""
    from difflib import get_close_matches

    spellings = {each.lower(): each for each in known}
    nearest = get_close_matches(name.lower(), spellings, n=3)
    # difflib ranks a swap of two characters no higher than a different name.
    shuffled = [each for each in spellings if sorted(each) == sorted(name.lower())]
    extended = [each for each in spellings if len(name) > 2 and name.lower() in each]
    if found := list(dict.fromkeys(shuffled + nearest + extended))[:3]:
        return f"did you mean {listed(spellings[each] for each in found)}?"
    return f"use {listed(spellings.values())}" if 0 < len(spellings) <= 15 else ""


def check_choice(kind: str, name: object, known: Iterable[str]) -> None:
    names = list(known)
    if name not in names:
        raise SeqcmpError(f"there is no {kind} {name!r}; {suggestion(str(name), names)}".rstrip("; "))
