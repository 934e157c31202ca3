"""The advice that `align` and `distance` give about their inputs, before they compare them."""

from collections.abc import Sequence

from seqcmp.batch.pairing import Kind, Pairing
from seqcmp.model.alphabet import Alphabet
from seqcmp.model.errors import advise, wants_advice
from seqcmp.reading.literal_arguments import are_peptides_read_as_text
from seqcmp.reading.settings import ReadSettings


def advise_on_orientation(pairing: Pairing, strand_remedy: str, knows_circles: bool, best_only: bool = False) -> bool:
    """Returns whether it found a cause for a poor result. An empty `strand_remedy` says that the strand was given."""
    if not wants_advice() or not pairing.alphabet.is_nucleic or (knows_circles and not strand_remedy):
        return False
    from seqcmp.compare.advice.orientation import orientation_of

    found = orientation_of(pairing.a.first.records, pairing.b.first.records, pairing.kind is Kind.PAIRED, best_only)
    reversed_pair, rotated_pair = strand_remedy and found.reversed, not knows_circles and found.rotated
    if reversed_pair:
        a, b = reversed_pair
        advise("strand", f"{a.id} matches {b.id} far better on the other strand; {strand_remedy}")
    if rotated_pair:
        a, b = rotated_pair
        advise(
            "circular",
            f"{a.id} runs past the end of {b.id} and on from its start, as in a circle cut elsewhere; give --circular",
        )
    return bool(reversed_pair or rotated_pair)


def advise_on_peptides(arguments: Sequence[str], reading: ReadSettings, alphabet: Alphabet) -> None:
    """Other commands compare text as often as proteins."""
    if are_peptides_read_as_text(arguments, reading, alphabet):
        advise(
            "peptides", "these are read as text, since they are in lower case; for peptides, give --alphabet protein"
        )
