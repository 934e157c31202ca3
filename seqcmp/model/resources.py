"""What a run may use, and how it tells of its progress."""

from collections.abc import Callable
from dataclasses import dataclass

DEFAULT_MAX_MEMORY = 2 << 30

# Called some dozens of times a second with the share of the work that is done. It may raise to stop the work.
Listener = Callable[[float], None]


@dataclass(frozen=True)
class Resources:
    max_memory: int = DEFAULT_MAX_MEMORY  # bytes, for an engine's tables
    threads: int = 1
    listener: Listener | None = None
    one_pair_call: bool = False  # whether this is a Python function on one pair, where microseconds count
