"""Tells nucleotides against proteins, for a search that translates. Elsewhere a run has one alphabet."""

from collections.abc import Sequence

from seqcmp.model.alphabet import Alphabet
from seqcmp.model.errors import SeqcmpError
from seqcmp.reading.alphabets import LetterSample, choose_alphabet, named_alphabet, nucleic_kind


def alphabets_of_sides(samples: Sequence[LetterSample], names: Sequence[str]) -> list[Alphabet] | None:
    """Those of A and of B, or None if they share one and it is left to the usual guess. A name may be `auto`."""
    named = [named_alphabet(name) for name in names]
    if Alphabet.TEXT in named:
        raise SeqcmpError("text cannot be translated; give dna, rna or protein")
    if any(named):
        return [given or choose_alphabet([sample]) for given, sample in zip(named, samples, strict=True)]
    for bases, residues in samples, samples[::-1]:
        if (bases.is_nearly_nucleic or bases.is_oligo) and residues.is_protein and not bases.is_protein:
            return [nucleic_kind([bases]) if each is bases else Alphabet.PROTEIN for each in samples]
    return None
