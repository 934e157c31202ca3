"""Chooses the one alphabet of a run from samples of its inputs."""

from collections.abc import Sequence

from seqcmp.model.alphabet import Alphabet
from seqcmp.model.errors import SeqcmpError, check_choice, warn
from seqcmp.reading.composition import SURE_LENGTH, Composition, has_every_base, is_nucleic_record

SAMPLED_LETTERS = 100_000
_PEPTIDE_LENGTH = 6  # fewer letters say nothing about their kind
_PROTEIN_LENGTH = 20  # real proteins this long almost always have a letter that is no nucleotide code


class LetterSample:
    """The first sequences of an input."""

    def __init__(self, name: str, sequences: list[str]) -> None:
        self.name = name
        self.sequences = sequences
        self.letters = "".join(sequences)
        self.composition = Composition.of(self.letters)
        self.is_nearly_nucleic = self._is_nearly_nucleic()

    def _is_nearly_nucleic(self) -> bool:
        """Nucleotides, perhaps with a few letters that are mistakes."""
        found = self.composition
        if found.letters < SURE_LENGTH or not found.plain or not found.is_plain():
            return False
        return found.other * 50 <= found.letters or has_every_base(self.letters)

    @property
    def is_protein(self) -> bool:
        found = self.composition
        if found.other:
            return not self.is_nearly_nucleic and not (found.other == 1 and found.is_plain(80))
        return found.letters >= _PROTEIN_LENGTH and not found.is_plain(50)


def named_alphabet(name: str) -> Alphabet | None:
    """None for `auto`."""
    if name == "auto":
        return None
    check_choice("alphabet", name, ["auto", *map(str, Alphabet)])
    return Alphabet(name)


def choose_alphabet(samples: Sequence[LetterSample]) -> Alphabet:
    """DNA, RNA or protein. The caller refuses any letter that does not fit, since it knows the place."""
    pooled = Composition.pooled(sample.composition for sample in samples)
    nucleic = [sample for sample in samples if sample.is_nearly_nucleic]
    proteins = [sample for sample in samples if sample.is_protein]
    if nucleic and proteins:
        raise SeqcmpError(
            f"{nucleic[0].name} is {_nucleic_kind(nucleic[:1]).label} but {proteins[0].name} is protein; "
            "translate the nucleotides first, or give --alphabet if both are of one kind"
        )
    if nucleic or pooled.is_nucleic or (pooled.has_only_codes and _has_nucleic_record(samples)):
        for sample in samples:
            found = sample.composition
            if nucleic and not found.other and found.letters >= _PEPTIDE_LENGTH and not found.is_plain(50):
                warn(f"{sample.name} is read as nucleotides, most of them ambiguous, but may be a peptide")
        return _nucleic_kind(samples)
    if pooled.has_only_codes and pooled.plain >= _PROTEIN_LENGTH and pooled.is_plain(70):
        warn("reading protein, as under 90% of the letters are ACGTUN; give --alphabet dna for nucleotides")
    return Alphabet.PROTEIN


def _has_nucleic_record(samples: Sequence[LetterSample]) -> bool:
    return any(is_nucleic_record(each.upper()) for sample in samples for each in sample.sequences)


def _nucleic_kind(samples: Sequence[LetterSample]) -> Alphabet:
    letters = "".join([sample.letters for sample in samples])
    is_rna = ("U" in letters or "u" in letters) and "T" not in letters and "t" not in letters
    return Alphabet.RNA if is_rna else Alphabet.DNA


def reads_as_sequences(samples: Sequence[LetterSample], protein_gaps: str = "") -> bool:
    """Whether inputs that have no header to vouch for them are sequences, and not text."""
    pooled = Composition.pooled(sample.composition for sample in samples)
    if pooled.is_nucleic:
        return pooled.letters > 0
    if not all(_is_sure(sample) or _is_capitals(sample.letters, protein_gaps) for sample in samples):
        return pooled.has_only_codes and any(map(_is_sure, samples)) and pooled.is_plain(70)
    return any(sample.letters.strip("*-.") for sample in samples)


def _is_sure(sample: LetterSample) -> bool:
    return sample.composition.is_surely_nucleic


def _is_capitals(letters: str, gaps: str) -> bool:
    allowed = "ABCDEFGHIJKLMNOPQRSTUVWXYZ*" + gaps
    return letters.isascii() and not letters.encode().translate(None, allowed.encode())
