"""What the engines of `variants` are asked, and what they answer."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from seqcmp.engines.task import AlignTask
from seqcmp.model.path import INSERT, Path

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    from seqcmp.engines.variants.seed_index import SeedIndex


@dataclass(slots=True)
class SampleTask(AlignTask):
    """A is a sample. B's ends are free, and A's too unless B was cut from a circle. A code scores 0."""

    is_nucleic: bool = True
    seeds: "SeedIndex | None" = None  # of B, where many samples share it
    positions: "NDArray[np.int32] | None" = None  # those of A's seeds in it, if they are known


class Ungapped(NamedTuple):
    """A stretch of an alignment in which every letter is paired."""

    a: int
    b: int
    length: int

    @property
    def a_end(self) -> int:
        return self.a + self.length

    @property
    def b_end(self) -> int:
        return self.b + self.length


class SampleSolution(NamedTuple):
    value: int
    stretches: list[Ungapped]  # in order, with a gap between each two
    # Whether it is proved that B could go on at each end, with any of its own words, and no alignment score more.
    is_clear_of_ends: bool = False


def stretches_of(path: Path, a_start: int = 0, b_start: int = 0) -> list[Ungapped]:
    stretches: list[Ungapped] = []
    for operation, length, a, b in path.runs():
        if operation < INSERT:
            append_stretch(stretches, Ungapped(a_start + a, b_start + b, length))
    return stretches


def append_stretch(stretches: list[Ungapped], new: Ungapped) -> None:
    """Joins it to the last if no gap parts them."""
    if stretches:
        a, b, length = stretches[-1]
        if a + length == new.a and b + length == new.b:
            stretches[-1] = Ungapped(a, b, length + new.length)
            return
    if new.length:
        stretches.append(new)
