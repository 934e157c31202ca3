"""The scoring that a sample is aligned by, and the one that tells its alignment from chance."""

from dataclasses import dataclass, replace
from functools import cached_property
from math import log

import numpy as np
from numpy.typing import NDArray

from seqcmp.compare.requests import ScoringRequest
from seqcmp.compare.schemes import scheme_of
from seqcmp.model.alphabet import NUCLEOTIDES, Alphabet
from seqcmp.model.encoding import CodeArray, Encoder
from seqcmp.model.errors import SeqcmpError
from seqcmp.model.scheme import Scheme
from seqcmp.model.scoring import Scoring, table_scoring

# A gap is dear to open and cheap to extend, so that a long one stays whole and a few SNPs stay SNPs.
_NUCLEIC = ScoringRequest(match=1, mismatch=-2, gap_open=6, gap_extend="0.1")
_PROTEIN = ScoringRequest("BLOSUM62", gap_open=11, gap_extend=1)
# Karlin and Altschul's lambda for those, which turns a score into the logarithm of its odds against chance.
_NUCLEIC_LAMBDA, _PROTEIN_LAMBDA = 1.28, 0.243


@dataclass(frozen=True)
class SampleScoring:
    scheme: Scheme
    usual_scheme: Scheme  # the default, by which alignments are judged whatever made them

    @classmethod
    def of(cls, request: ScoringRequest, alphabet: Alphabet) -> "SampleScoring":
        if alphabet is Alphabet.TEXT:
            raise SeqcmpError(
                "variants needs DNA, RNA or protein, and the input is read as text; "
                "give --alphabet, or use `seqcmp distance --script`"
            )
        usual, encoder = _NUCLEIC if alphabet.is_nucleic else _PROTEIN, Encoder(alphabet)
        given = {name: value for name, value in vars(request).items() if value is not None}
        by_equality = given.keys() & {"match", "mismatch"}
        unset = ["match", "mismatch"] * ("matrix" in given) + ["matrix"] * bool(by_equality)
        scheme = scheme_of(replace(usual, **dict.fromkeys(unset) | given), encoder)
        if not scheme.is_affine:
            raise SeqcmpError("variants takes only affine gap costs; use a matrix that has no row for gaps")
        return cls(scheme, scheme_of(usual, encoder))

    @property
    def alphabet(self) -> Alphabet:
        return self.scheme.encoder.alphabet

    @property
    def description(self) -> str:
        return f"{self.scheme.description}; {'N' if self.alphabet.is_nucleic else 'X'} and other codes 0"

    @cached_property
    def codes(self) -> str:
        """The letters that stand for several."""
        return NUCLEOTIDES[4:] if self.alphabet.is_nucleic else "XBZJ"

    @cached_property
    def code_range(self) -> tuple[int, int]:
        """Their slice of the encoded letters."""
        least = int(self.encode(self.codes)[0])
        return least, least + len(self.codes)

    @cached_property
    def scoring(self) -> Scoring:
        return self._with_neutral_codes(self.scheme)

    @cached_property
    def usual(self) -> Scoring:
        return self._with_neutral_codes(self.usual_scheme)

    @cached_property
    def nat(self) -> float:
        """The usual score that makes an alignment e times less likely to be chance."""
        return self.usual_scheme.scale / (_NUCLEIC_LAMBDA if self.alphabet.is_nucleic else _PROTEIN_LAMBDA)

    def chance(self, rows: int, columns: int) -> float:
        """A usual score that unrelated sequences of these lengths seldom reach."""
        return self.nat * (log(max(rows * columns, 1)) + 3)

    def spelt(self, letters: str) -> str:
        """In capitals, with T for U, so that equal letters are equal characters."""
        return letters.upper().replace("U", "T") if self.alphabet.is_nucleic else letters.upper()

    def count_plain(self, letters: str) -> int:
        return len(letters) - sum(map(letters.count, self.codes))

    def encode(self, letters: str) -> CodeArray:
        return self.scheme.encoder.encode(letters).sequences[0]

    def is_code(self, letters: CodeArray) -> NDArray[np.bool_]:
        least, stop = self.code_range
        return (letters >= least) & (letters < stop)

    def _with_neutral_codes(self, scheme: Scheme) -> Scoring:
        encoded = scheme.encoder.encode("")
        given, every = scheme.scoring_of(encoded), np.arange(len(encoded.symbols), dtype=np.int32)
        table, is_code = np.array(given.of_pairs(every[:, None], every[None]), np.int64), self.is_code(every)
        table[is_code] = table[:, is_code] = 0
        return table_scoring(given.open, given.extend, table)


def gap_cost(scoring: Scoring, *lengths: int) -> int:
    return sum(scoring.open + (length - 1) * scoring.extend for length in lengths if length > 0)
