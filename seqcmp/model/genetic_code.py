"""NCBI's genetic codes, from Biopython's tables."""

from functools import cache
from itertools import product
from typing import NamedTuple

from seqcmp.model.errors import SeqcmpError

STANDARD = 1
UNKNOWN = "X"


class GeneticCode(NamedTuple):
    residues: dict[str, str]  # by codon, with `*` for a stop
    starts: frozenset[str]
    stops: frozenset[str]  # in a few codes, these are residues except at a gene's end
    name: str

    def residue(self, codon: str) -> str:
        """A letter that is no plain base may be any, so GGN is G and GAN is unknown."""
        if (known := self.residues.get(codon)) is not None:
            return known
        possible = {self.residues["".join(each)] for each in product(*(x if x in "ACGT" else "ACGT" for x in codon))}
        return possible.pop() if len(possible) == 1 else UNKNOWN

    def translate(self, bases: str) -> str:
        return "".join([self.residue(bases[at : at + 3]) for at in range(0, len(bases) - 2, 3)])


def code_numbers() -> list[int]:
    from Bio.Data.CodonTable import unambiguous_dna_by_id as tables

    return list(tables)


@cache
def genetic_code(number: int) -> GeneticCode:
    from Bio.Data.CodonTable import unambiguous_dna_by_id as tables

    if number not in tables:
        raise SeqcmpError(f"there is no genetic code {number!r}; NCBI's are {', '.join(map(str, tables))}")
    table = tables[number]
    residues = dict.fromkeys(table.stop_codons, "*") | table.forward_table
    return GeneticCode(residues, frozenset(table.start_codons), frozenset(table.stop_codons), table.names[0].lower())
