"""The public function for aligning several sequences."""

from collections.abc import Iterable, Mapping, Set

import numpy as np

from seqcmp.api.arguments import Letters, is_one_sequence, records_of, resources_of
from seqcmp.compare.requests import MatrixSource, ScoringRequest
from seqcmp.compare.schemes import scheme_of
from seqcmp.engines.multiple.catalog import MULTIPLE
from seqcmp.engines.multiple.task import GAP_CODE, MultipleTask
from seqcmp.model.alphabet import GAP
from seqcmp.model.encoding import Encoder, code_points, text_of
from seqcmp.model.errors import SeqcmpError
from seqcmp.model.multiple import MultipleAlignment
from seqcmp.model.numbers import Number
from seqcmp.model.record import Record
from seqcmp.model.resources import DEFAULT_MAX_MEMORY, Resources
from seqcmp.model.scheme import Scheme


def align_multiple(
    sequences: Iterable[Letters],
    *,
    matrix: "MatrixSource | None" = None,
    match: Number | None = None,
    mismatch: Number | None = None,
    gap_open: Number | None = None,
    gap_extend: Number | None = None,
    gap: Number | None = None,
    alphabet: str = "auto",
    ignore_case: bool = False,
    algo: str = "auto",
    max_memory: int | str = DEFAULT_MAX_MEMORY,
) -> MultipleAlignment:
    """Aligns the sequences for a high sum of pairs. The result's `exact` says whether it is proved the highest.

    Each keyword means what the flag of that name means to `seqcmp align multiple`.
    """
    if is_one_sequence(sequences) or isinstance(sequences, Set | Mapping):
        raise TypeError(f"align_multiple takes a list of sequences, not a {type(sequences).__name__}")
    if not (listed := list(sequences)):
        raise SeqcmpError("there are no sequences to align; give at least one")
    chosen, records = records_of(listed, alphabet)
    scheme = scheme_of(ScoringRequest(matrix, match, mismatch, gap_open, gap_extend, gap), Encoder(chosen, ignore_case))
    return align_records(records, scheme, algo, resources_of(max_memory))


def align_records(records: list[Record], scheme: Scheme, algo: str, resources: Resources) -> MultipleAlignment:
    sequences, symbols = encoded = scheme.encoder.encode(*(record.letters for record in records))
    scoring = scheme.scoring_of(encoded)
    # Each letter is scored against every other row, and profiles double their scores.
    scheme.check_size(2 * len(records) * sum(map(len, sequences)))
    engine, (value, codes) = MULTIPLE.solve(MultipleTask(sequences, len(symbols), scoring, resources), algo)
    filled = codes != GAP_CODE
    points = np.full(codes.shape, ord(GAP), np.int32)
    points[filled] = code_points("".join(record.letters for record in records))
    rows = [text_of(row) for row in points]
    return MultipleAlignment(records, scheme, engine.name, engine.exact, scheme.score_of(value), rows, filled)
