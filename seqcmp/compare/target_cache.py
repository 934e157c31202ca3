"""Keeps long targets, and so their indexes, from one block to the next."""

from threading import Lock
from typing import TYPE_CHECKING, Any

from seqcmp.engines.seeds.needs import index_bytes
from seqcmp.model.encoding import Encoder
from seqcmp.model.record import Record

if TYPE_CHECKING:
    from seqcmp.engines.seeds.target import Target

_SPARE_BYTES = 64 << 20  # of targets that no one block has needed together
_ENCODED = 1 << 22  # letters at a time


class TargetCache:
    """Threads share it, and each worker of a cluster fills its own."""

    def __init__(self) -> None:
        self._held: dict[int, tuple[Record, Target]] = {}  # by the record's identity, the latest used last
        self._room = _SPARE_BYTES
        self._lock = Lock()

    def __reduce__(self) -> tuple[Any, ...]:
        return TargetCache, ()

    def __contains__(self, record: Record) -> bool:
        return id(record) in self._held

    def targets(self, records: list[Record], encoder: Encoder, max_memory: int) -> list["Target"]:
        """Of different records."""
        with self._lock:
            for record in records:
                key = id(record)
                self._held[key] = self._held.pop(key) if key in self._held else (record, _target(record, encoder))
            found = [self._held[id(record)][1] for record in records]
            self._room = max(self._room, sum(index_bytes(target.length, max_memory) for target in found))
            sizes = {key: index_bytes(target.length, max_memory) for key, (_, target) in self._held.items()}
            excess = sum(sizes.values()) - self._room
            for key, size in sizes.items():
                if excess > 0:
                    del self._held[key]
                    excess -= size
            return found


def _target(record: Record, encoder: Encoder) -> "Target":
    from seqcmp.engines.seeds.target import Target
    from seqcmp.model.packed import byte_codes

    codes = bytearray(len(record.letters) + 1)
    for start in range(0, len(record.letters), _ENCODED):
        part, _ = byte_codes(record.letters[start : start + _ENCODED], encoder)
        codes[start : start + len(part)] = part.data
    return Target(codes)
