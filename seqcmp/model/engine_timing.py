"""How one engine fared on one input."""

from dataclasses import dataclass


@dataclass
class EngineTiming:
    ids: dict[str, object]  # the fields that name what was compared
    algorithm: str
    exact: bool
    result: object | None = None
    seconds: float = 0
    skipped: str = ""  # why there is no result
