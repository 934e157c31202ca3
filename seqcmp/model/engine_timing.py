"""How one engine fared on one input."""

from dataclasses import dataclass

from seqcmp.model.block import Block


@dataclass
class EngineTiming:
    block: Block  # what was compared
    algorithm: str
    exact: bool
    result: object | None = None
    seconds: float | None = None
    skipped: str | None = None  # why there is no result
