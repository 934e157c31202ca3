"""Exact decimal numbers, as users write and read them."""

from decimal import Decimal, InvalidOperation
from fractions import Fraction
from math import isclose

from seqcmp.model.errors import SeqcmpError

Number = int | float | str | Decimal | Fraction

MAX_SCORE = 10**9
MAX_DECIMALS = 9

_NOISE = 1e-14  # what a few sums of floats may be off by
_ROUND_DECIMALS = 6  # so few that a distance, given back as a bound, is not taken for a round number
_BEYOND_RESULTS = 10**30
_MOST_ZEROS = 400  # after the point; the smallest float has fewer


def exact_number(value: Number, name: str) -> Fraction:
    """Reads 0.1 as one tenth, and the float 0.1 + 0.2 as three. `name` says in an error where the value came from."""
    exact = _decimal(value, MAX_DECIMALS)
    if not exact.is_finite():
        raise _no_number(value, name)
    if exact.copy_abs() > MAX_SCORE:
        raise SeqcmpError(f"{name} is {_shown(value)}, past the limit of {MAX_SCORE:,}; scale the scores down")
    if exact != round(exact, MAX_DECIMALS):
        raise SeqcmpError(f"{name} is {_shown(value)}, with more than {MAX_DECIMALS} decimal places; round it")
    return Fraction(exact)


def exact_bound(value: Number, name: str) -> Fraction:
    """Results are only compared with a bound, so it may be any number. The float 1 / 3 is a third."""
    exact = _decimal(value, _ROUND_DECIMALS)
    if exact.is_nan() or (exact.is_infinite() and isinstance(value, str)):
        raise _no_number(value, name)
    if exact.copy_abs() > _BEYOND_RESULTS:
        return Fraction(_BEYOND_RESULTS if exact > 0 else -_BEYOND_RESULTS)
    if isinstance(value, Fraction):
        return value
    bound = Fraction(exact) if exact.adjusted() > -_MOST_ZEROS else Fraction(0)
    simplest = bound.limit_denominator(10**MAX_DECIMALS)
    return simplest if isinstance(value, float) and float(simplest) == value else bound


def _decimal(value: Number, places: int) -> Decimal:
    """NaN for what is no number. A float that only rounding errors part from so many places is taken as that."""
    try:
        if isinstance(value, Fraction):
            return Decimal(value.numerator) / value.denominator
        if isinstance(value, float) and isclose(
            value, rounded := round(float(value), places), rel_tol=_NOISE, abs_tol=_NOISE
        ):
            return Decimal(str(rounded))
        return Decimal(str(value))
    except InvalidOperation:
        return Decimal("NaN")


def _no_number(value: Number, name: str) -> SeqcmpError:
    return SeqcmpError(f"{name} is {_shown(value)!r}, which is not a finite number; write one such as 2 or -0.5")


def _shown(value: Number) -> str:
    return str(value) if len(str(value)) <= 30 else str(value)[:27] + "..."


def plain_number(value: float | Fraction) -> int | float:
    """A whole number as an int, so that it prints without a decimal point."""
    return int(value) if value == int(value) else float(value)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
