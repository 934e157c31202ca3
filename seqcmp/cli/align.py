"""`seqcmp align`."""

import click

from seqcmp.cli.formats import ALIGN_FORMATS
from seqcmp.cli.help import GENERAL, Group
from seqcmp.cli.multiple import multiple
from seqcmp.cli.options import (
    BatchOptions,
    Name,
    OutputOptions,
    SearchOptions,
    algo_option,
    batch_options,
    input_arguments,
    input_options,
    output_options,
    search_options,
    section,
)
from seqcmp.cli.report_options import check_report, comparer_for, report_options
from seqcmp.cli.scoring_options import scoring_options
from seqcmp.compare.requests import ScoringRequest
from seqcmp.engines.alignment.catalog import ALIGNMENT
from seqcmp.model.align_report import AlignReport
from seqcmp.model.ends import free_ends_of
from seqcmp.reading.settings import ReadSettings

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
    @scoring_options
    @report_options(mode)
    @search_options
    @input_options
    @output_options(*ALIGN_FORMATS)
    @algo_option(ALIGNMENT)
    @batch_options
    def command(
        arguments: list[str],
        report: AlignReport,
        strand: str,
        free_ends: str | None,
        scoring: ScoringRequest,
        search: SearchOptions,
        reading: ReadSettings,
        ignore_case: bool,
        output: OutputOptions,
        algo: str,
        batch: BatchOptions,
    ) -> None:
        from seqcmp.cli.align_run import prepare_search, write_alignments
        from seqcmp.cli.pairwise import PairwiseRun
        from seqcmp.compare.align import AlignComparer
        from seqcmp.compare.schemes import scheme_of
        from seqcmp.model.alignment import AlignModel
        from seqcmp.model.encoding import Encoder
        from seqcmp.output.align.view import report_view

        check_report(report, mode, algo, output.format)
        free = free_ends_of(mode, () if free_ends is None else free_ends)
        run = PairwiseRun(arguments, reading, batch, output)
        run.files += scoring.files
        prepare_search(run, search)
        model = AlignModel(mode, free, scheme_of(scoring, Encoder(run.alphabet, ignore_case)))
        view = report_view(report, strand != "forward", run.pairing)
        aligner = AlignComparer(model, algo, strand, report.score_only)
        write_alignments(run, aligner, comparer_for(report, aligner), view, search)


for _mode, (_summary, _examples) in _MODES.items():
    _add_mode(_mode, _summary, _examples)
align.add_command(multiple)
