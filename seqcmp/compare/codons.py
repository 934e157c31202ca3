"""Aligns coding sequences by their translations: the comparers of proteins, with codons put back in their results."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from seqcmp.compare.comparer import PairComparer, SolvedInBulk
from seqcmp.compare.multiple import MultipleComparer
from seqcmp.compare.requests import ScoringRequest
from seqcmp.compare.schemes import scheme_of
from seqcmp.engines.alignment.catalog import ALIGNMENT, SEED_ENGINES
from seqcmp.model.alignment import AlignModel, Scored
from seqcmp.model.alignment_table import ScoreTable
from seqcmp.model.alphabet import Alphabet
from seqcmp.model.block import Block, PairShape
from seqcmp.model.codon_alignment import in_codons, table_in_codons
from seqcmp.model.codons import CODON, CodonScheme
from seqcmp.model.encoding import Encoder
from seqcmp.model.errors import SeqcmpError
from seqcmp.model.genetic_code import STANDARD, genetic_code
from seqcmp.model.multiple import MultipleAlignment, rows_of
from seqcmp.model.record import Record
from seqcmp.model.resources import Resources


def codon_scheme(
    request: ScoringRequest, alphabet: Alphabet, code_number: int | None, ambiguous: str = "literal"
) -> CodonScheme:
    if not alphabet.is_nucleic:
        raise SeqcmpError(
            f"--codons needs nucleotides, and the input is read as {alphabet}; "
            "give the coding sequences, or --alphabet dna if that is what these are"
        )
    if request.gap_regions is not None:
        raise _unserved("--gap-regions", "drop one of them")
    code_number = STANDARD if code_number is None else code_number
    genetic_code(code_number)
    proteins = scheme_of(request, Encoder(Alphabet.PROTEIN), ambiguous)
    if proteins.matrix and not proteins.matrix.is_for_proteins:
        raise SeqcmpError(
            f"--codons scores the translations, and {proteins.matrix.name} lacks amino acids; "
            "give a protein matrix, or drop --matrix"
        )
    return CodonScheme.of(proteins, alphabet, code_number)


def check_pair_settings(strand: str, circular: bool, algo: str, table: bool = False) -> None:
    if strand != "forward":
        raise _unserved(f"--strand {strand}", "give each sequence on its coding strand")
    if circular:
        raise _unserved("--circular", "give each sequence from its first codon")
    if table:
        raise _unserved("--table", "for the table, align the proteins")
    if algo in SEED_ENGINES:
        raise _unserved(f"--algo {algo}", "that engine cannot align proteins, so drop it")


def _unserved(flag: str, remedy: str) -> SeqcmpError:
    return SeqcmpError(f"--codons and {flag} cannot be used together; {remedy}")


@dataclass(frozen=True)
class CodonComparer(PairComparer):
    """Its records have passed `check_coding`."""

    proteins: Any  # an AlignComparer or an AlignReporter
    model: AlignModel  # with a CodonScheme
    algo: str

    problem = ALIGNMENT

    def compare(self, a: Record, b: Record, resources: Resources) -> Iterator[Scored]:
        first, second = self._scheme.translated([a, b])
        for result in self._comparer.compare(first, second, resources):
            yield in_codons(result, a, b, self.model)

    def block_cells(self, shape: PairShape) -> int:
        """A ninth of the cells are swept, but each base of a result takes time and memory."""
        return self._comparer.block_cells(shape) * CODON

    def compare_many(self, block: Block, resources: Resources) -> SolvedInBulk | None:
        translated = replace(block, a=self._scheme.translated(block.a), b=self._scheme.translated(block.b))
        if (solved := self._comparer.compare_many(translated, resources)) is None:
            return None
        assert isinstance(solved.table, ScoreTable)
        return solved._replace(table=table_in_codons(solved.table, block.a, block.b, self.model))

    @cached_property
    def _comparer(self) -> PairComparer:
        comparer: PairComparer = replace(self.proteins, algo=self.algo)
        return comparer

    @property
    def _scheme(self) -> CodonScheme:
        assert isinstance(self.model.scheme, CodonScheme)
        return self.model.scheme


@dataclass(frozen=True)
class MultipleCodonComparer(MultipleComparer):
    """Its records have passed `check_coding`. Their final stops share a last column, which is not scored."""

    scheme: CodonScheme

    def __post_init__(self) -> None:
        check_pair_settings(self.strand, False, self.algo)

    def align(self, records: list[Record], resources: Resources) -> MultipleAlignment:
        comparer = MultipleComparer(self.scheme.proteins, self.algo, self.chooses_gaps, local=self.local)
        proteins = comparer.align(self.scheme.translated(records), resources)
        codons, spans = proteins.filled, [(CODON * start, CODON * end) for start, end in proteins.spans]
        if not self.local:
            has_stop = np.array([end < len(record.letters) for record, (_, end) in zip(records, spans, strict=True)])
            codons = np.column_stack([codons, has_stop]) if has_stop.any() else codons
            spans = [(0, len(record.letters)) for record in records]
        filled = codons.repeat(CODON, axis=1)
        rows = rows_of([record.letters[start:end] for record, (start, end) in zip(records, spans, strict=True)], filled)
        return replace(proteins, records=records, scheme=self.scheme, rows=rows, filled=filled, spans=spans)
