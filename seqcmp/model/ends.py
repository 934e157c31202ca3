"""Where an alignment may start and stop."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from seqcmp.model.errors import SeqcmpError, check_choice

END_NAMES = ("a-start", "a-end", "b-start", "b-end")


class FreeEnds(NamedTuple):
    """The ends whose letters may be left out at no cost."""

    a_start: bool = False
    a_end: bool = False
    b_start: bool = False
    b_end: bool = False

    @property
    def names(self) -> list[str]:
        return [name for name, free in zip(END_NAMES, self, strict=True) if free]


ALL_FREE = FreeEnds(True, True, True, True)
MODES = {
    "global": FreeEnds(),
    "local": ALL_FREE,
    "semiglobal": FreeEnds(b_start=True, b_end=True),
    "overlap": ALL_FREE,
}


def free_ends_of(mode: str, names: str | Iterable[str] = ()) -> FreeEnds:
    check_choice("mode", mode, MODES)
    chosen = names.split(",") if isinstance(names, str) else list(names)
    if isinstance(names, Mapping) or not all(isinstance(name, str) for name in chosen):
        raise TypeError(f"free_ends takes the names of ends, such as ['a-start', 'b-end'], not {names!r}")
    chosen = [name.strip() for name in chosen]
    if not chosen:
        return MODES[mode]
    if mode != "global":
        raise SeqcmpError(f"{mode} alignment fixes which ends are free; use global with --free-ends")
    for name in chosen:
        check_choice("end", name, END_NAMES)
    return FreeEnds(*(name in chosen for name in END_NAMES))
