"""How strongly an alignment shows that two sequences are related, whatever scoring it was made under."""

from math import log

_FEWEST_JUDGED = 30  # pairs of letters
_PLAINLY_ALIKE = 0.9
_RESIDUE_CHANCE = 0.06
_PLAINLY_UNRELATED = -65  # nats. Globins of plants and animals come to -60, and unrelated proteins of 250 residues less


def evidence(identities: int, pairs: int, gap_runs: int, gap_letters: int, chance: float) -> float:
    """In nats. Unrelated sequences reach t with a probability below e^-t.

    It is what the alignment saves in describing one sequence by the other, where two letters are equal with the
    probability `chance`: the log-likelihood ratio of its pairs, less the cost of stating their identity and of placing
    its gaps (Allison, Wallace and Yee, "Finite-state models in the alignment of macromolecules", J. Mol. Evol. 35
    (1992) 77-89). So matches that were bought with cheap gaps count for nothing.
    """
    ratio = -identities * log(chance) - (pairs - identities) * log(1 - chance) - _log_choices(identities, pairs)
    gaps = _log_choices(gap_runs, pairs + gap_runs) + gap_runs * log(2) + _log_choices(gap_runs, gap_letters)
    return ratio * (identities > chance * pairs) - gaps - log(pairs + 1) / 2


def are_related(identities: int, pairs: int, gap_runs: int, gap_letters: int, chance: float) -> bool:
    """Whether a global alignment is better than chance. A very short or nearly perfect one is taken as it is."""
    if pairs < _FEWEST_JUDGED or identities >= _PLAINLY_ALIKE * (pairs + gap_runs):
        return True
    return evidence(identities, pairs, gap_runs, gap_letters, min(max(chance, 0.25), 0.75)) > 1


def may_be_related_proteins(identities: int, pairs: int, gap_runs: int, gap_letters: int) -> bool:
    """One alignment cannot tell distant relatives from chance, so a pair has the benefit of the doubt."""
    if identities >= _PLAINLY_ALIKE * (pairs + gap_runs):
        return True
    return evidence(identities, pairs, gap_runs, gap_letters, _RESIDUE_CHANCE) > _PLAINLY_UNRELATED


def _log_choices(part: int, whole: int) -> float:
    """About the log of the ways to choose `part` of `whole`."""
    rest = whole - part
    return part * log(whole / part) + rest * log(whole / rest) if part and rest else 0
