"""`seqcmp search`."""

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import click

from seqcmp.cli.formats import FIELD_FORMATS
from seqcmp.cli.help import GENERAL, Command
from seqcmp.cli.options import (
    BatchOptions,
    Name,
    OutputOptions,
    algo_option,
    genetic_code_option,
    input_options,
    is_given,
    option_group,
    output_options,
    refuse_together,
    section,
    unpaired_batch_options,
)
from seqcmp.cli.run import open_run
from seqcmp.cli.scoring_options import complete_matrix
from seqcmp.compare.requests import DEFAULT_EVALUE, DEFAULT_TOP, ScoringRequest, SearchRequest
from seqcmp.engines.search.catalog import SEARCH
from seqcmp.model.errors import SeqcmpError, advise
from seqcmp.reading.settings import ReadSettings

if TYPE_CHECKING:
    from seqcmp.batch.pairing import Pairing
    from seqcmp.compare.search.comparer import SearchComparer
    from seqcmp.model.similarity import QueryHits
    from seqcmp.output.search.text import SearchHeading

_option, _scoring, _input = section(GENERAL), section("Scoring"), section("Input")
_SIDE_ALPHABET = Name("alphabet", ["auto", "dna", "rna", "protein"])
_SLOW_CELLS = 10**12  # about a minute on one core
_STRANDS = {"+": "forward strand", "-": "reverse strand", "+-": "both strands"}

_search_options = option_group(
    "request",
    SearchRequest,
    _option(
        "--evalue",
        type=float,
        default=DEFAULT_EVALUE,
        metavar="E",
        help=f"Report hits that chance would give at most so many times for a query ({DEFAULT_EVALUE}).",
    ),
    _option(
        "--top",
        type=click.IntRange(1),
        default=DEFAULT_TOP,
        metavar="N",
        help=f"Report the N best targets of each query ({DEFAULT_TOP}).",
    ),
    _option(
        "--strand",
        type=Name("strand", ["forward", "reverse", "both"]),
        metavar="WHICH",
        help="Of nucleotides: forward, reverse, or both (the default).",
    ),
    genetic_code_option,
    _option(
        "--no-bias-correction",
        "bias_correction",
        is_flag=True,
        flag_value=False,
        default=True,
        help="Let repeats and biased composition count in full towards an E-value.",
    ),
)
_scoring_options = option_group(
    "scoring",
    ScoringRequest,
    _scoring(
        "--matrix",
        metavar="NAME|FILE",
        shell_complete=complete_matrix,
        help="Scores for pairs of letters (proteins: BLOSUM62). `seqcmp matrices` lists the names.",
    ),
    _scoring("--match", metavar="N", help="The score of equal letters, in place of a matrix (nucleotides: 2)."),
    _scoring("--mismatch", metavar="N", help="The score of different letters (nucleotides: -3)."),
    _scoring("--gap-open", metavar="N", help="The cost of a gap's first letter (12; nucleotides: 7)."),
    _scoring("--gap-extend", metavar="N", help="The cost of each further letter (1; nucleotides: 2)."),
    _scoring("--gap", metavar="N", help="The cost of every letter of a gap: sets --gap-open and --gap-extend."),
)


@click.command(
    cls=Command,
    examples=[
        ("Which are related?", "seqcmp search examples/hbb_human.fa examples/globins.fa"),
        ("Where is a protein encoded?", "seqcmp search examples/hbb_human.fa examples/hbb_region.fa.gz --alignments"),
        ("As BLAST's table", "seqcmp search examples/hbb_cds.fa examples/hbb_region.fa.gz --format blast6"),
    ],
)
@click.argument("queries", type=click.Path(readable=False))
@click.argument("database", type=click.Path(readable=False))
@_option("--alignments", is_flag=True, help="Show each hit's alignment below the table.")
@_search_options
@_scoring_options
@input_options
@_input("--a-alphabet", type=_SIDE_ALPHABET, default="auto", metavar="NAME", help="As --alphabet, for A alone.")
@_input("--b-alphabet", type=_SIDE_ALPHABET, default="auto", metavar="NAME", help="As --alphabet, for B alone.")
@output_options("text", *FIELD_FORMATS, "blast6", "sam", "paf")
@algo_option(SEARCH, with_all=False)
@unpaired_batch_options
def search(
    queries: str,
    database: str,
    alignments: bool,
    request: SearchRequest,
    scoring: ScoringRequest,
    reading: ReadSettings,
    ignore_case: bool,
    a_alphabet: str,
    b_alphabet: str,
    output: OutputOptions,
    algo: str,
    batch: BatchOptions,
) -> None:
    """Find what in DATABASE (B) is significantly similar to each of QUERIES (A), ranked by E-value.

    Each is a file, - for standard input, or a sequence such as asis:MVHLTPEEK. Nucleotides against proteins are
    translated in six frames. The search is exact, with BLAST's scoring, and needs no index. Finding no hit is no error.
    """
    from seqcmp.batch.ranked_hits import ranked_hits, with_database
    from seqcmp.compare.search.comparer import SearchComparer
    from seqcmp.output.search.view import search_view

    refuse_together(
        "--alphabet", is_given("alphabet"), a_alphabet=a_alphabet != "auto", b_alphabet=b_alphabet != "auto"
    )
    if alignments and output.format != "text":
        raise SeqcmpError("--alignments is for text; elsewhere the rows are the fields aligned_a and aligned_b")
    reading = replace(reading, side_alphabets=(a_alphabet, b_alphabet))
    with open_run(output, batch, [queries, database], reading, scoring.files) as run:
        comparer = SearchComparer.of(run.inputs.sides or [run.alphabet] * 2, request, scoring, algo)
        pairing = run.pair()
        comparer = with_database(comparer, pairing)
        _advise_on_time(comparer, pairing)
        view = search_view(_heading(comparer), comparer.model, pairing, alignments)

        def results(runner: Any, _: object) -> Iterator[Any]:
            found = ranked_hits(runner, comparer, pairing)
            return found if output.format == "text" else _one_by_one(found, output.format == "sam")

        run.write_ranked(comparer, view, results)


def _heading(comparer: "SearchComparer") -> "SearchHeading":
    from seqcmp.output.search.text import SearchHeading

    a, b, statistics, scheme = comparer.a, comparer.b, comparer.statistics, comparer.model.scheme
    nucleic, code = a if a.alphabet.is_nucleic else b, a.genetic_code or b.genetic_code
    source = "published" if statistics.is_published else "estimated"
    return SearchHeading(
        comparer.database.sequences,
        (a.alphabet, b.alphabet),
        f"translated by code {code}" if code else "",
        _STRANDS[nucleic.signs] if nucleic.alphabet.is_nucleic else "",
        scheme.description,
        f"lambda {statistics.decay * scheme.scale:.3g}, K {statistics.k:.3g} ({source})",
        comparer.algo != "seeded",
        comparer.request.evalue,
    )


def _one_by_one(results: "Iterator[QueryHits]", names_queries: bool) -> Iterator[Any]:
    """With warnings for what only text has room to say."""
    from seqcmp.model.alignment import QueryMarker

    for found in results:
        if found.discounted and not found.hits:
            advise(
                "low complexity",
                f"{found.query.id} has matches, but low complexity explains them; --no-bias-correction reports them",
            )
        if found.is_cut and not is_given("top"):
            advise("top", f"{found.query.id} may have more than the {DEFAULT_TOP} targets reported; raise --top")
        if names_queries and not found.hits:
            yield QueryMarker(found.query)
        yield from found.hits


def _advise_on_time(comparer: "SearchComparer", pairing: "Pairing") -> None:
    cells = pairing.a.first.weights[-1] * comparer.database.letters * len(comparer.a.signs)
    if comparer.model.scheme.encoder.alphabet.is_nucleic and cells > _SLOW_CELLS and not is_given("algo"):
        advise("sweeps", "an exact search of this size may take minutes or more; --algo seeded is a quick heuristic")
