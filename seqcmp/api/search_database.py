"""The public function for a search with E-values."""

from collections.abc import Iterable
from contextlib import closing

from seqcmp.api.arguments import Letters, one_or_several, records_of, texts_of
from seqcmp.api.search import Hit, check_top
from seqcmp.compare.requests import DEFAULT_EVALUE, DEFAULT_TOP, MatrixSource, ScoringRequest, SearchRequest
from seqcmp.model.errors import SeqcmpError
from seqcmp.model.numbers import Number
from seqcmp.model.resources import DEFAULT_MAX_MEMORY, Resources
from seqcmp.model.sizes import parse_size
from seqcmp.reading.alphabets import SAMPLED_LETTERS, LetterSample
from seqcmp.reading.letters import without_layout
from seqcmp.reading.sides import alphabets_of_sides

_SAMPLED_RECORDS = 1000


def search_database(
    queries: "Letters | Iterable[Letters]",
    database: "Letters | Iterable[Letters]",
    *,
    evalue: float = DEFAULT_EVALUE,
    top: int | None = DEFAULT_TOP,
    strand: str | None = None,
    genetic_code: int | None = None,
    bias_correction: bool = True,
    matrix: "MatrixSource | None" = None,
    match: Number | None = None,
    mismatch: Number | None = None,
    gap_open: Number | None = None,
    gap_extend: Number | None = None,
    gap: Number | None = None,
    alphabet: str = "auto",
    a_alphabet: str = "auto",
    b_alphabet: str = "auto",
    algo: str = "auto",
    threads: int = 1,
    max_memory: int | str = DEFAULT_MAX_MEMORY,
) -> list[Hit]:
    """The significant local similarities of each query, best first, as `seqcmp search` finds them.

    Each Hit has `bits`, `evalue` and `frame`. Nucleotides against proteins are translated in six frames.
    The scoring is BLAST's unless it is given, and each keyword means what the command's flag does.
    """
    from seqcmp.batch.pairing import Pairing
    from seqcmp.batch.ranked_hits import ranked_hits, with_database
    from seqcmp.batch.threads import ThreadRunner
    from seqcmp.compare.search.comparer import SearchComparer

    check_top(top)
    if alphabet != "auto" and {a_alphabet, b_alphabet} != {"auto"}:
        raise SeqcmpError("alphabet is for both sides, so a_alphabet and b_alphabet cannot apply; drop one of them")
    given = [one_or_several(side, "search_database") for side in (queries, database)]
    if not all(given):
        return []
    samples = [_sample(name, side) for name, side in zip(("the query", "the database"), given, strict=True)]
    if alphabet == "auto" and (alphabets := alphabets_of_sides(samples, (a_alphabet, b_alphabet))):
        a, b = (records_of(side, own)[1] for side, own in zip(given, alphabets, strict=True))
    else:
        shared, records = records_of(given[0] + given[1], alphabet)
        alphabets, a, b = [shared] * 2, records[: len(given[0])], records[len(given[0]) :]

    request = SearchRequest(evalue, top, strand, genetic_code, bias_correction)
    comparer = SearchComparer.of(
        alphabets, request, ScoringRequest(matrix, match, mismatch, gap_open, gap_extend, gap), algo
    )
    runner = ThreadRunner(Resources(parse_size(max_memory), threads))
    with closing(Pairing.of_records(comparer.model.scheme.encoder.alphabet, a, b, in_memory=True)) as pairing:
        found = ranked_hits(runner, with_database(comparer, pairing), pairing)
        return [Hit(hit.a.index, hit.b.index, hit) for each in found for hit in each.hits]


def _sample(name: str, sequences: list[Letters]) -> LetterSample:
    texts = texts_of(sequences[:_SAMPLED_RECORDS])
    return LetterSample(name, [without_layout(text[: SAMPLED_LETTERS // len(texts)]) for text in texts])
