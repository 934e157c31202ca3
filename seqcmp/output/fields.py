"""The named values of a result, which it declares once for JSON, TSV, CSV and tables of text."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import repeat
from math import isfinite
from operator import attrgetter
from typing import TYPE_CHECKING, Any

from seqcmp.model.numbers import plain_number
from seqcmp.model.table import Categories, Table

if TYPE_CHECKING:
    from numpy.typing import NDArray

_FEW_NUMBERS = 20_000


@dataclass(frozen=True)
class Field:
    name: str
    get: Callable[[Any], Any]  # the value of a result, or the column of a Table
    is_column: bool = True  # whether TSV and CSV hold it unless --fields says otherwise; JSON holds all
    is_long: bool = False  # whether it is a row or a list, which a Table does not hold
    is_id: bool = False

    def value(self, result: Any) -> Any:
        return plain(self.get(result))


def field(name: str, attribute: str = "") -> Field:
    return Field(name, attrgetter(attribute or name))


def extra_field(name: str, get: Callable[[Any], Any] | None = None) -> Field:
    """One that was added after its command was released, and so is not among the columns."""
    return Field(name, get or attrgetter(name), is_column=False)


def long_field(name: str, get: Callable[[Any], Any] | None = None) -> Field:
    return Field(name, get or attrgetter(name), is_column=False, is_long=True)


A_ID, B_ID = (Field(side, attrgetter(f"{side}.id"), is_id=True) for side in "ab")


def span_fields(side: str) -> list[Field]:
    """A slice as 1-based, inclusive positions, or as nulls if it is empty."""
    span = attrgetter(f"{side}_span")

    def start(result: Any) -> Any:
        first, end = span(result)
        return null_unless(end > first, first + 1)

    def end(result: Any) -> Any:
        first, end = span(result)
        return null_unless(end > first, end)

    return [Field(f"{side}_start", start), Field(f"{side}_end", end)]


def null_unless(is_known: Any, values: Any) -> Any:
    """For one value, or for a column."""
    if isinstance(is_known, bool):
        return values if is_known else None
    import numpy as np

    return values if is_known.all() else np.where(is_known, values, np.nan)


def plain(value: Any) -> Any:
    """A whole number has no decimal point, and one that is not finite is null."""
    if isinstance(value, float):
        return plain_number(value) if isfinite(value) else None
    return value


def distinct(values: "NDArray[Any]") -> tuple[list[float], "NDArray[Any]"]:
    """Some numbers in ascending order, and where each value is among them."""
    import numpy as np

    # Small counts are their own indexes, which saves a sort.
    if (highest := values.max(initial=0)) <= min(values.size, _FEW_NUMBERS) and values.min(initial=0) >= 0:
        indexes = values.astype(np.int64)
        if np.array_equal(indexes, values):
            return list(range(int(highest) + 1)), indexes
    numbers, indexes = np.unique(values, return_inverse=True)
    return numbers.tolist(), indexes.reshape(values.shape)


def spelt(values: "NDArray[Any]", spell: Callable[[Any], str]) -> Categories:
    """Spells each different number once."""
    numbers, indexes = distinct(values)
    return Categories(list(map(spell, numbers)), indexes)


def text_rows(fields: Sequence[Field], results: Iterable[Any], spell: Callable[[Any], str]) -> Iterator[Sequence[str]]:
    """For a table that people read. `spell` is for the values that are not text."""

    def cell(value: Any) -> str:
        return value if isinstance(value, str) else spell(value)

    def cells(column: Any, count: int) -> Iterable[str]:
        if not isinstance(column, Categories):
            if not hasattr(column, "dtype"):
                return repeat(cell(column), count)
            column = spelt(column, spell)
        return map(column.texts.__getitem__, column.chosen.tolist())

    for result in results:
        if isinstance(result, Table):
            yield from zip(*(cells(each.get(result), len(result)) for each in fields), strict=True)
        else:
            yield [cell(each.get(result)) for each in fields]
