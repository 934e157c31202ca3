"""Settles what `find` looks for, and how often chance alone would give it."""

from collections import Counter
from collections.abc import Sequence
from functools import cache
from math import exp, lgamma, log

from seqcmp.model.alphabet import Alphabet, check_has_strand
from seqcmp.model.errors import SeqcmpError, advise, check_choice
from seqcmp.model.record import Record
from seqcmp.model.sites import SiteRule

_SIGNS = {"forward": "+", "reverse": "-", "both": "+-"}
_OFTEN = 1 / 1000  # sites for each letter of a target


def wildcard(alphabet: Alphabet) -> str:
    """The code that matches anything, if there is one."""
    return "N" if alphabet.is_nucleic else "X" if alphabet is Alphabet.PROTEIN else ""


def letter_chance(alphabet: Alphabet) -> float:
    """About how often two random letters are equal."""
    return 1 / 4 if alphabet.is_nucleic else 1 / 20


def site_rule(alphabet: Alphabet, mismatches: int | None, edits: int | None, strand: str | None) -> SiteRule:
    strand = strand or ("both" if alphabet.is_nucleic else "forward")
    check_choice("strand", strand, _SIGNS)
    check_has_strand(strand, alphabet)
    return SiteRule(alphabet, edits or mismatches or 0, bool(edits), _SIGNS[strand])


def check_patterns(patterns: Sequence[Record], rule: SiteRule) -> None:
    """Refuses a pattern that would match at every position."""
    counts = _telling_letters(patterns, rule.alphabet)
    fewest = min(counts)
    pattern, anything = patterns[counts.index(fewest)], wildcard(rule.alphabet)
    if not fewest:
        fault = f"is all {anything}, and so matches" if pattern.letters else "is empty, and so matches"
        raise SeqcmpError(f"the pattern {pattern.id} {fault} everywhere; remove it")
    if fewest <= rule.limit:
        other = f" other than {anything}" if fewest < len(pattern.letters) else ""
        raise SeqcmpError(
            f"{rule.flag} {rule.limit} would match everything, since the pattern {pattern.id} has only {fewest:,} "
            f"letter{'s' * (fewest > 1)}{other} and all may differ; give a smaller number"
        )
    rate = len(rule.signs) * _chance(fewest, rule.limit, letter_chance(rule.alphabet))
    if rule.limit and rule.alphabet is not Alphabet.TEXT and rate >= _OFTEN:
        advise(
            "chance",
            f"with {rule.flag} {rule.limit}, chance alone gives the pattern {pattern.id} a site in every "
            f"{max(round(1 / rate), 1):,} letters of random sequence, or more",
        )


def chance_sites(patterns: Sequence[Record], rule: SiteRule) -> float:
    """The sites of all the patterns for each letter of a random target. Gaps and other codes add to them."""
    chance, counts = letter_chance(rule.alphabet), Counter(_telling_letters(patterns, rule.alphabet))
    return len(rule.signs) * sum(count * _chance(length, rule.limit, chance) for length, count in counts.items())


def _telling_letters(patterns: Sequence[Record], alphabet: Alphabet) -> list[int]:
    """For each, the number of its letters that can differ from a target's."""
    anything = wildcard(alphabet)
    return [len(each.letters) - (each.letters.upper().count(anything) if anything else 0) for each in patterns]


@cache
def _chance(length: int, limit: int, same: float) -> float:
    """That at most `limit` of so many random letters differ from given ones."""

    def exactly(count: int) -> float:
        ways = lgamma(length + 1) - lgamma(count + 1) - lgamma(length - count + 1)
        return exp(ways + count * log(1 - same) + (length - count) * log(same))

    return sum(map(exactly, range(limit + 1)))
