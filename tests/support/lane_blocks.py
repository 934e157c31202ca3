"""Scorings and blocks of pairs, for the tests of the lane kernels."""

from pairs import DNA, PROTEIN

from seqcmp.compare.align import AlignComparer
from seqcmp.compare.requests import ScoringRequest
from seqcmp.compare.schemes import scheme_of
from seqcmp.model.alignment import AlignModel
from seqcmp.model.alphabet import Alphabet
from seqcmp.model.block import Block
from seqcmp.model.encoding import Encoder
from seqcmp.model.ends import MODES
from seqcmp.model.record import Record

FORTY_LETTERS = "".join(map(chr, range(0x3B1, 0x3B1 + 40)))
# Between them they need lanes of every width, and both ways of finding a pair's score.
SCORINGS = {
    "emboss-dna": (DNA, "dna", (None, None, None, 10, 0.5)),
    "ambiguous-dna": (DNA * 30 + "NRY", "dna", ("NUC.4.4", None, None, 8, 8)),
    "mapper": (DNA, "dna", (None, 2, -4, 6, 2)),
    "linear": (DNA, "dna", (None, 1, -1, 1, 1)),
    "free-gaps": (DNA, "dna", (None, 1, 0, 0, 0)),
    "flat-gaps": (DNA, "dna", (None, 3, -20, 4, 0)),
    "costs": (DNA, "dna", (None, 0, -2, 3, 1)),
    "flat-costs": (DNA, "dna", (None, 0, -2, 3, 0)),
    "kind-mismatch": (DNA, "dna", (None, 3, 1, 2, 1)),
    "emboss-protein": (PROTEIN + "BZX*", "protein", (None, None, None, 10, 0.5)),
    "decimal-matrix": (PROTEIN, "protein", ("GONNET1992", None, None, 10.25, 0.35)),
    "large": (DNA, "dna", (None, 30_000, -50_000, 90_000, 20_000)),
    "text": (FORTY_LETTERS, "text", (None, 2, -1, 2, 1)),
}


def aligner_of(scoring, mode="global", free=None, alphabet="dna", **options):
    scheme = scheme_of(ScoringRequest(*scoring), Encoder(Alphabet(alphabet)))
    return AlignComparer(AlignModel(mode, free or MODES[mode], scheme), **options)


def records(texts):
    return [Record(str(index), text, index=index) for index, text in enumerate(texts)]


def paired_block(pairs):
    a, b = zip(*pairs, strict=True)
    return Block(records(a), records(b), [range(index, index + 1) for index in range(len(a))])


def crossed_block(queries, targets):
    return Block(records(queries), records(targets), [range(len(targets))] * len(queries))
