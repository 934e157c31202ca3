"""What a run may use, and how it tells of its progress."""

from collections.abc import Callable
from dataclasses import dataclass, replace

DEFAULT_MAX_MEMORY = 2 << 30

# Called some dozens of times a second with the share of the work that is done. It may raise to stop the work.
Listener = Callable[[float], None]


@dataclass(frozen=True)
class Resources:
    max_memory: int = DEFAULT_MAX_MEMORY  # bytes, for an engine's tables
    threads: int = 1
    listener: Listener | None = None
    one_pair_call: bool = False  # whether this is a Python function on one pair, where microseconds count

    def for_step(self, done: int, count: int) -> "Resources":
        """For one of `count` equal steps of the work, after `done` others."""
        listener = self.listener
        return replace(self, listener=lambda fraction: listener((done + fraction) / count)) if listener else self
