"""Chooses the one alphabet of a run from samples of its inputs."""

from collections.abc import Sequence

from seqcmp.model.alphabet import Alphabet
from seqcmp.model.errors import SeqcmpError, check_choice, warn
from seqcmp.reading.composition import (
    COMMON_AMINO_ACIDS,
    OLIGO_LENGTH,
    PEPTIDE_LENGTH,
    SURE_LENGTH,
    Composition,
    has_every_base,
    is_nucleic_record,
    vowel_share,
)
from seqcmp.reading.letters import DOT, MISSING, first_stray, other_than

SAMPLED_LETTERS = 100_000
_MARKED_LENGTH = 8  # so many bases with a `*` among them are no peptide
_TELLING_LENGTH = 6  # fewer letters say nothing about their kind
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
    def is_oligo(self) -> bool:
        """Nucleotides, though perhaps too few to refuse a protein beside them, or with a letter that is a mistake."""
        found = self.composition
        if found.plain < _MARKED_LENGTH:
            return False
        stops = self.letters.count("*")
        length = found.letters - found.masked - stops
        if found.other > stops:
            shortest = _PROTEIN_LENGTH
        else:
            shortest = _MARKED_LENGTH if stops and found.plain == length else OLIGO_LENGTH
        if length < shortest or 10 * found.plain < 9 * length or first_stray(self.letters):
            return False
        if found.has_only_codes:
            return True
        # Silk and antifreeze proteins are repeats of A, G and T.
        start = self.letters[:SAMPLED_LETTERS].upper().replace("U", "T")
        return has_every_base(start) if found.other > stops else sum(base in start for base in "ACGT") >= 3

    @property
    def may_be_nucleic(self) -> bool:
        """As a short or degenerate primer may, which only the other input tells from a peptide."""
        found = self.composition
        return found.is_plain(50) and (not found.other or found.other == self.letters.upper().count("I"))

    @property
    def is_peptide(self) -> bool:
        """Capitals that are no word."""
        length = self.composition.letters
        if length < PEPTIDE_LENGTH or other_than(self.letters, COMMON_AMINO_ACIDS + "*" + DOT + MISSING):
            return False
        return self.letters.isascii() and (length >= 2 * _PROTEIN_LENGTH or vowel_share(self.letters) < 0.38)

    @property
    def is_protein(self) -> bool:
        found = self.composition
        if not found.other:
            return found.letters >= _PROTEIN_LENGTH and not found.is_plain(50)
        if not found.is_plain(50):
            return True
        is_mistyped = found.other == 1 and found.is_plain(80)
        return not (is_mistyped or self.is_nearly_nucleic or self.is_oligo or self.may_be_nucleic)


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
            f"{nucleic[0].name} is {nucleic_kind(nucleic[:1]).label} but {proteins[0].name} is protein; "
            "`seqcmp search` translates the nucleotides; or give --alphabet if both are of one kind"
        )
    if not (nucleic or proteins or pooled.is_nucleic):
        nucleic = [sample for sample in samples if sample.is_oligo]
    if nucleic or pooled.is_nucleic or (pooled.has_only_codes and _has_nucleic_record(samples)):
        for sample in samples:
            found = sample.composition
            if nucleic and not found.other and found.letters >= _TELLING_LENGTH and not found.is_plain(50):
                warn(f"{sample.name} is read as nucleotides, most of them ambiguous, but may be a peptide")
        return nucleic_kind(samples)
    if pooled.has_only_codes and pooled.plain >= _PROTEIN_LENGTH and pooled.is_plain(70):
        warn("reading protein, as under 90% of the letters are ACGTUN; give --alphabet dna for nucleotides")
    return Alphabet.PROTEIN


def _has_nucleic_record(samples: Sequence[LetterSample]) -> bool:
    return any(is_nucleic_record(each.upper()) for sample in samples for each in sample.sequences)


def nucleic_kind(samples: Sequence[LetterSample]) -> Alphabet:
    letters = "".join([sample.letters for sample in samples])
    is_rna = ("U" in letters or "u" in letters) and "T" not in letters and "t" not in letters
    return Alphabet.RNA if is_rna else Alphabet.DNA


def reads_as_sequences(samples: Sequence[LetterSample], protein_gaps: str = "") -> bool:
    """Whether inputs that have no header to vouch for them are sequences, and not text."""
    pooled = Composition.pooled(sample.composition for sample in samples)
    has_missing = MISSING in "".join([sample.letters for sample in samples])
    if pooled.is_nucleic and not has_missing:
        return pooled.letters > 0
    if all(_is_capitals(sample.letters, protein_gaps) or _is_sure(sample) for sample in samples):
        return any(sample.letters.strip("*-.") for sample in samples)
    if any(sample.is_oligo for sample in samples):
        return all(sample.is_oligo or sample.may_be_nucleic for sample in samples) or _are_codes(samples, pooled)
    if any(sample.is_peptide for sample in samples):
        return all(_is_capitals(sample.letters, protein_gaps + DOT + MISSING) for sample in samples)
    return _are_codes(samples, pooled)


def _are_codes(samples: Sequence[LetterSample], pooled: Composition) -> bool:
    return pooled.has_only_codes and any(map(_is_sure, samples)) and pooled.is_plain(70)


def _is_sure(sample: LetterSample) -> bool:
    return sample.composition.is_surely_nucleic


def _is_capitals(letters: str, gaps: str) -> bool:
    allowed = "ABCDEFGHIJKLMNOPQRSTUVWXYZ*" + gaps
    return letters.isascii() and not letters.encode().translate(None, allowed.encode())
