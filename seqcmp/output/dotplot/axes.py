"""The shape, ticks and names of a dot plot's axes, for the terminal and for figures alike."""

from typing import NamedTuple

import numpy as np

from seqcmp.model.alphabet import Alphabet
from seqcmp.model.dots import Axis, Plot
from seqcmp.output.escaping import visible
from seqcmp.output.terminal.header import UNITS

# Both axes have one scale, unless that would leave a strip too thin to read.
_MOST_OBLONG = 4


class Ruler(NamedTuple):
    unit: str
    ticks: list[tuple[int, str]]  # positions on the axis, and their labels


class Stretch(NamedTuple):
    start: int
    end: int
    name: str


def fitted(plot: Plot, width: float, height: float) -> tuple[float, float]:
    """The largest box of the plot's shape within the given one."""
    shape = min(max(max(plot.a.size, 1) / max(plot.b.size, 1), 1 / _MOST_OBLONG), _MOST_OBLONG)
    return min(width, height * shape), min(height, width / shape)


def ruler(axis: Axis, alphabet: Alphabet, most: int) -> Ruler:
    """At most about `most` round positions: within the whole record or, of several, counted through all."""
    before = axis.records[0].before if len(axis.records) == 1 else 0
    total = int(axis.lengths.sum())
    step = next(s for power in range(19) for lead in (1, 2, 5) if (s := lead * 10**power) * max(most, 2) >= total)
    divisor, unit = 1, UNITS[alphabet]
    if alphabet.is_nucleic and step >= 1000:
        divisor, unit = (10**6, "Mb") if step >= 10**5 and before + total >= 10**6 else (1000, "kb")
    numbers = np.arange(before // step * step + step, before + total + 1, step)
    if before == 0 and divisor == 1 and step > 1 and total:
        numbers = np.insert(numbers, 0, 1)
    offsets = numbers - before - 1
    positions = offsets + np.searchsorted(np.cumsum(axis.lengths), offsets, "right")
    labels = [f"{number / divisor:,.{int(step < divisor)}f}" for number in numbers.tolist()]
    return Ruler(unit, list(zip(positions.tolist(), labels, strict=True)))


def axis_name(axis: Axis) -> str:
    first, others = visible(axis.records[0].id), len(axis.records) - 1
    return f"{first} and {others:,} more" if others else first


def stretches(axis: Axis, least_share: float) -> list[Stretch]:
    """Of several records, those that take at least that share of the axis."""
    if len(axis.records) == 1:
        return []
    return [
        Stretch(int(axis.starts[index]), int(axis.starts[index] + axis.lengths[index]), visible(axis.records[index].id))
        for index in np.flatnonzero(axis.lengths >= least_share * axis.size).tolist()
    ]


def borders(axis: Axis, least_share: float) -> list[int]:
    """The empty positions beside those records. Borders between smaller ones would hide the plot."""
    sides = {side for each in stretches(axis, least_share) for side in (each.start - 1, each.end)}
    return sorted(side for side in sides if 0 <= side < axis.size)


def border_caveat(plot: Plot, a_share: float, b_share: float) -> str | None:
    drawn = len(borders(plot.a, a_share)) + len(borders(plot.b, b_share))
    is_whole = drawn == len(plot.a.records) + len(plot.b.records) - 2
    return None if is_whole else "borders between the shortest records are left out"
