"""The files of --gap-table and --gap-regions, and the Python values that may stand for them."""

import os
import re
from collections.abc import Iterable, Mapping, Sequence, Set, Sized
from fractions import Fraction
from itertools import dropwhile
from typing import Any

from seqcmp.model.errors import SeqcmpError
from seqcmp.model.gaps import GapRegions, GapTable, Region
from seqcmp.model.numbers import Number, exact_number
from seqcmp.reading.tables import Line, cell_number, read_table, table_lines

_POSITION = re.compile(r"[0-9]{1,18}(?=(\.0*)?$)")


def load_gap_table(source: str | os.PathLike[str] | Iterable[Number] | GapTable) -> GapTable:
    if isinstance(source, GapTable):
        return source
    if isinstance(source, str | os.PathLike):
        text, name = read_table(os.fspath(source))
        entries = [(line.place, _cost_on(line)) for line in table_lines(text, name)]
    else:
        name = "gap_table"
        if isinstance(source, Mapping | Set | bytes):
            raise TypeError(f"gap_table takes a list of the costs of 1, 2, 3... letters, not a {type(source).__name__}")
        places = ((f"{name}[{index}]", cost) for index, cost in enumerate(source))
        entries = [(place, exact_number(cost, f"{place}: the cost")) for place, cost in places]
    if not entries:
        raise SeqcmpError(f"{name} has no costs; list those of gaps of 1, 2, 3... letters, one a line")
    costs = tuple(abs(cost) for _, cost in entries)
    if len(costs) > 1 and costs[-1] < costs[-2]:
        raise SeqcmpError(
            f"{entries[-1][0]}: the last cost is below the one before, so longer gaps would come to cost less "
            "than nothing; end the table with a step that does not fall"
        )
    return GapTable(os.path.basename(name), costs)


def load_gap_regions(source: str | os.PathLike[str] | Iterable[Sequence[Any]] | GapRegions) -> GapRegions:
    if isinstance(source, GapRegions):
        return source
    if isinstance(source, str | os.PathLike):
        text, name = read_table(os.fspath(source))
        # A title and the columns' names have no digit after their first word.
        lines = dropwhile(lambda line: not re.search(r"[\s,;]\D*\d", line.text.strip()), table_lines(text, name))
        rows = [(line.place, _bed_cells(line)) for line in lines]
        regions = [_region(place, cells) for place, cells in rows if cells[0] not in ("track", "browser")]
    else:
        name = "gap_regions"
        if isinstance(source, Mapping):
            raise TypeError("gap_regions takes a list of (id, start, end, factor), not a dict")
        regions = [_region(f"{name}[{index}]", cells) for index, cells in enumerate(source)]
    if not regions:
        raise SeqcmpError(f"{name} has no regions; each is a record's id, a start, an end and a factor")
    return GapRegions(os.path.basename(name), tuple(regions))


def _cost_on(line: Line) -> Fraction:
    # A bare comma may part a length from its cost, so it is never taken for a decimal mark.
    cells = [word for cell in line.cells(";" if ";" in line.text else ",") for word in cell.split()]
    if len(cells) != 1:
        raise SeqcmpError(
            f"{line.place}: there is more than one value; write only the cost, such as 10.5, "
            "one a line, and put '#' before a heading"
        )
    return cell_number(cells[0], f"{line.place}: the cost")


def _bed_cells(line: Line) -> list[str]:
    splits = map(line.cells, "\t;,")
    return next((cells for cells in splits if len(cells) >= 4 and _POSITION.match(cells[1])), line.cells(None))


def _region(place: str, cells: Sequence[Any]) -> Region:
    if not isinstance(cells, Sized) or len(cells) < 4:
        raise SeqcmpError(f"{place}: a region needs four columns: a record's id, a start, an end and a factor")
    first, last = (_POSITION.match(str(cell).strip()) for cell in cells[1:3])
    if not (first and last):
        raise SeqcmpError(f"{place}: the start and the end must be whole numbers, counted from 0 as in BED")
    start, end = int(first[0]), int(last[0])
    if end <= start:
        raise SeqcmpError(f"{place}: the region {start}-{end} is empty; as in BED, the first letter alone is 0-1")
    read_number = cell_number if isinstance(cells[3], str) else exact_number
    factor = read_number(cells[3], f"{place}: the factor in column 4")
    if factor < 0:
        raise SeqcmpError(f"{place}: the factor is negative; use one below 1 to make gaps cheaper")
    return Region(str(cells[0]).strip(), start, end, factor)
