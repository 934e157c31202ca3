"""`seqcmp align`."""

import sys
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import click

from seqcmp.cli.formats import BY_QUERY_FORMATS, FIELD_FORMATS
from seqcmp.cli.help import GENERAL, Group
from seqcmp.cli.multiple import multiple
from seqcmp.cli.options import (
    ALL_ENGINES,
    BatchOptions,
    Decorator,
    Name,
    OutputOptions,
    SearchOptions,
    algo_option,
    ambiguous_option,
    batch_options,
    codons_option,
    genetic_code_option,
    input_arguments,
    input_options,
    is_given,
    option_group,
    output_options,
    refuse_together,
    search_options,
    section,
)
from seqcmp.cli.run import Run, open_run
from seqcmp.cli.scoring_options import scoring_options
from seqcmp.compare.requests import ScoringRequest, check_genetic_code_is_used
from seqcmp.engines.alignment.catalog import ALIGNMENT
from seqcmp.engines.engine import AUTO
from seqcmp.model.align_report import DEFAULT_LIMIT, AlignReport
from seqcmp.model.alphabet import Alphabet
from seqcmp.model.ends import free_ends_of
from seqcmp.model.errors import SeqcmpError, wants_advice, warn
from seqcmp.reading.settings import ReadSettings

if TYPE_CHECKING:
    from seqcmp.batch.pairing import Pairing
    from seqcmp.compare.align import AlignComparer
    from seqcmp.compare.comparer import Comparer
    from seqcmp.model.alignment import AlignModel

_HAEMOGLOBINS = "examples/hba_human.fa examples/hbb_human.fa"
_INPUTS = """A is the query and B the target: files, or - for standard input. Each record of A is aligned with
each of B; with A alone, each pair within it. A gap of k letters costs open + (k-1) x extend."""

# Each mode's summary, and its examples.
_MODES = {
    "global": (
        "Align two sequences from end to end.",
        [
            ("Two proteins", f"seqcmp align global {_HAEMOGLOBINS}"),
            ("A textbook case", "seqcmp align global -s ACGA ACTGA --match 2 --mismatch -1 --gap 1"),
            ("Its table", "seqcmp align global -s ACGA ACTGA --match 2 --mismatch -1 --gap 1 --table"),
            ("Every optimum", "seqcmp align global -s AGGTCA AGCCA --match 0 --mismatch -2 --gap 3 --all --count"),
            ("Two genes, codon by codon", "seqcmp align global -s ATGGCAAAAGGTTGG ATGGCAGAAAAAGGTTGG --codons"),
            ("Long gaps at little extra cost", f"seqcmp align global {_HAEMOGLOBINS} --gap-extend 0 --gap-log 2"),
        ],
    ),
    "local": (
        "Align the best-matching parts of two sequences.",
        [
            (
                "Two proteins, scored as by BLAST",
                f"seqcmp align local {_HAEMOGLOBINS} --gap-open 12 --gap-extend 1",
            ),
            ("Search a database", "seqcmp align local examples/hbb_human.fa examples/globins.fa --top 3"),
            ("A motif on either strand", "seqcmp align local -s TTGGGTCAT CCATGACCCGG --strand both"),
            (
                "The three exons of a gene",
                "seqcmp align local examples/hbb_gene.fa examples/hbb_cds.fa --match 2 --mismatch -4 --gap 6 --hits 3",
            ),
        ],
    ),
    "semiglobal": (
        "Fit all of A somewhere inside B.",
        [
            (
                "Find a gene in a locus",
                "seqcmp align semiglobal examples/hbb_gene.fa examples/hbb_region.fa.gz --strand both --format tsv",
            )
        ],
    ),
    "overlap": (
        "Align with all four ends free, as EMBOSS needle does.",
        [("Two reads that overlap", "seqcmp align overlap -s ACGTGGATTACA GATTACATTTTC")],
    ),
}


@click.group(cls=Group, examples=[examples[0] for _, examples in _MODES.values()])
def align() -> None:
    """Align sequences, end to end or in part."""


def _report_options(mode: str) -> Decorator:
    option = section("Beyond one alignment")
    positive: Any = click.IntRange(1)
    return option_group(
        "report",
        AlignReport,
        section(GENERAL)("--score-only", is_flag=True, help="Give the score without the alignment, which is quicker."),
        option("--all", is_flag=True, help="List the alignments that reach the best score."),
        option("--limit", type=positive, metavar="N", help=f"The most that --all lists ({DEFAULT_LIMIT})."),
        option("--count", is_flag=True, help="Count the optimal alignments, without listing them."),
        option(
            "--hits",
            type=positive,
            metavar="N",
            hidden=mode != "local",
            help="Give the N best alignments that share no aligned pair.",
        ),
        option("--table", is_flag=True, help="Show the dynamic-programming table, with arrows and the path."),
    )


def _add_mode(mode: str, summary: str, examples: list[tuple[str, str]]) -> None:
    option = section(GENERAL)

    @align.command(mode, help=f"{summary}\n\n{_INPUTS}", short_help=summary, examples=examples)
    @input_arguments
    @option(
        "--strand",
        type=Name("strand", ["forward", "reverse", "both"]),
        default="forward",
        metavar="WHICH",
        help="Of A: forward (the default), reverse, or both to report the better.",
    )
    @option(
        "--free-ends",
        metavar="ENDS",
        hidden=mode != "global",
        help="Ends whose letters may be skipped at no cost: any of a-start,a-end,b-start,b-end.",
    )
    @option(
        "--circular",
        is_flag=True,
        help="A is a circle, and may start anywhere. Reports the rotation."
        if mode == "global"
        else "B is a circle, and a match may cross its origin.",
    )
    @ambiguous_option(
        "scores and counts as identical to what it may stand for (match), or scores 0 and is not counted (skip)"
    )
    @codons_option
    @genetic_code_option
    @scoring_options
    @_report_options(mode)
    @search_options
    @input_options
    @output_options("text", *FIELD_FORMATS, "fasta", "clustal", "emboss", "sam", "paf")
    @algo_option(ALIGNMENT)
    @batch_options
    def command(
        arguments: list[str],
        report: AlignReport,
        strand: str,
        free_ends: str | None,
        circular: bool,
        ambiguous: str | None,
        codons: bool,
        genetic_code: int | None,
        scoring: ScoringRequest,
        search: SearchOptions,
        reading: ReadSettings,
        ignore_case: bool,
        output: OutputOptions,
        algo: str,
        batch: BatchOptions,
    ) -> None:
        from seqcmp.cli.advice import advise_on_peptides
        from seqcmp.compare.align import AlignComparer
        from seqcmp.compare.schemes import scheme_of
        from seqcmp.model.alignment import TELLING_MISMATCHES, AlignModel
        from seqcmp.model.encoding import Encoder

        _check(report, mode, algo, output.format)
        refuse_together("--circular", circular and mode != "global", b_range=reading.b_range)
        check_genetic_code_is_used(codons, genetic_code)
        free = free_ends_of(mode, () if free_ends is None else free_ends)
        with open_run(output, batch, arguments, reading, scoring.files) as run:
            if codons:
                from seqcmp.compare.codons import check_pair_settings, codon_scheme
                from seqcmp.reading.coding import require_coding

                check_pair_settings(strand, circular, algo, report.table)
                of_codons = codon_scheme(scoring, run.alphabet, genetic_code, ambiguous or "literal")
                require_coding(run.inputs.files, of_codons.code_number)
                scheme, coding = of_codons.proteins, AlignModel(mode, free, of_codons)
            else:
                advise_on_peptides(arguments, reading, run.alphabet)
                scheme, coding = scheme_of(scoring, Encoder(run.alphabet, ignore_case), ambiguous or "literal"), None
            model = AlignModel(mode, free, scheme, circular)
            has_qualities = output.format in BY_QUERY_FORMATS and not (report.score_only or report.extra_flags)
            margin = TELLING_MISMATCHES * scheme.mismatch_loss * has_qualities
            _write(run, AlignComparer(model, algo, strand, report.score_only, margin), report, search, coding)


def _check(report: AlignReport, mode: str, algo: str, format_name: str) -> None:
    if report.limit and not report.all:
        raise SeqcmpError("--limit bounds the list of --all; add --all, or drop it")
    if report.hits and mode != "local":
        raise SeqcmpError(f"--hits finds local alignments, and not {mode} ones; use `seqcmp align local`")
    refuse_together("--hits", report.hits, all=report.all, count=report.count, table=report.table)
    refuse_together("--score-only", report.score_only, all=report.all, table=report.table)
    refuse_together("--algo all", algo == ALL_ENGINES, all=report.all, hits=report.hits, table=report.table)
    if report.table and format_name != "text":
        raise SeqcmpError(f"--format {format_name} cannot show --table; use text")
    if report.count and format_name not in ("text", *FIELD_FORMATS):
        raise SeqcmpError(f"--format {format_name} cannot show --count; use text, json, tsv or csv")


def _write(
    run: Run, aligner: "AlignComparer", report: AlignReport, search: SearchOptions, coding: "AlignModel | None"
) -> None:
    """`coding` is the model of the results, if `aligner` is to be given translations."""
    from seqcmp.batch.best_hits import BestHits, lowest_score
    from seqcmp.batch.pairing import Kind
    from seqcmp.output.align.view import align_view

    pairing = run.pair()
    if search.top and pairing.kind is Kind.WITHIN:
        pairing.is_one_pair = False  # each of two records is then a query
    if search.top and pairing.kind is Kind.PAIRED:
        warn("--top has no effect with --paired, where a query has only one target")

    if aligner.filters(pairing.shape):
        pairing.hold_targets(run.max_memory)

    comparer: Comparer = aligner
    min_score = lowest_score(search.min_score)
    if report.extra_flags:
        from seqcmp.compare.align_reports import AlignReporter

        sys.set_int_max_str_digits(0)  # a count may be longer than Python prints by default
        comparer = AlignReporter(replace(aligner, min_score=min_score), report, aligner.algo)

    best = None
    if search != SearchOptions():
        is_plain = comparer is aligner and aligner.algo != ALL_ENGINES
        scorer = replace(aligner.scorer(min_score, search.top), algo=aligner.algo if is_plain else AUTO)
        best = BestHits(
            _of_records(scorer, scorer.algo, coding),
            search.top,
            min_score,
            is_final=is_plain and aligner.score_only,
            names_queries=run.output.format == "sam" and search.min_score is not None,
            margin=aligner.margin if search.top == 1 and is_plain else 0,
        )
    view = align_view(coding or aligner.model, report, aligner.strand != "forward", pairing)
    run.write_pairs(
        _of_records(comparer, aligner.algo, coding),
        view,
        pairing,
        best,
        _advisor(aligner, pairing, search, bool(coding)),
    )


def _of_records(comparer: "Comparer", algo: str, coding: "AlignModel | None") -> "Comparer":
    if coding is None:
        return comparer
    from seqcmp.compare.codons import CodonComparer

    return CodonComparer(comparer, coding, algo)


def _advisor(
    aligner: "AlignComparer", pairing: "Pairing", search: SearchOptions, codons: bool
) -> Callable[[Iterator[Any]], Iterator[Any]]:
    """Gives the advice that the inputs call for, and returns what looks at the results."""
    from seqcmp.batch.pairing import Kind
    from seqcmp.cli.advice import advise_on_orientation

    if not wants_advice() or pairing.alphabet is Alphabet.TEXT:
        return iter
    from seqcmp.compare.advice.results import SAMPLED_QUERIES, ResultAdvisor

    is_stranded = is_given("strand") or not pairing.alphabet.is_nucleic
    strand_remedy = "" if is_stranded else "reverse-complement one of them" if codons else "give --strand both"
    has_cause = advise_on_orientation(
        pairing, strand_remedy, aligner.model.circular or codons, best_only=search != SearchOptions()
    )
    advisor = ResultAdvisor(
        targets=1 if pairing.kind is Kind.PAIRED or pairing.is_one_pair else len(pairing.b.first.records),
        # Within one input, the later records meet few partners, and a shard may hold only some of a query's.
        queries=0
        if has_cause or search.min_score or pairing.is_sharded
        else 1
        if pairing.kind is Kind.WITHIN
        else SAMPLED_QUERIES,
        finds_runs=not is_given("ambiguous"),
        is_one_pair=pairing.is_one_pair,
    )
    return advisor.watch


for _mode, (_summary, _examples) in _MODES.items():
    _add_mode(_mode, _summary, _examples)
align.add_command(multiple)
