"""The options that say what `seqcmp align` reports of a pair."""

import sys
from typing import TYPE_CHECKING, Any

import click

from seqcmp.cli.help import GENERAL
from seqcmp.cli.options import ALL_ENGINES, Decorator, option_group, refuse_together, section
from seqcmp.model.align_report import DEFAULT_LIMIT, AlignReport
from seqcmp.model.errors import SeqcmpError

if TYPE_CHECKING:
    from seqcmp.batch.comparer import Comparer
    from seqcmp.compare.align import AlignComparer


def report_options(mode: str) -> Decorator:
    option = section("Beyond one alignment")
    positive: Any = click.IntRange(1)
    return option_group(
        "report",
        AlignReport,
        section(GENERAL)("--score-only", is_flag=True, help="Give the score without the alignment, which is quicker."),
        option("--all", is_flag=True, help="List the alignments that reach the best score."),
        option("--limit", type=positive, metavar="N", help=f"The most that --all lists ({DEFAULT_LIMIT})."),
        option("--count", is_flag=True, help="Give their exact number, without listing them."),
        option(
            "--hits",
            type=positive,
            metavar="N",
            hidden=mode != "local",
            help="Give the N best alignments that share no aligned pair.",
        ),
        option("--table", is_flag=True, help="Show the dynamic-programming table, with arrows and the path."),
    )


def check_report(report: AlignReport, mode: str, algo: str, format_name: str) -> None:
    if report.limit and not report.all:
        raise SeqcmpError("--limit bounds the list of --all; add --all, or drop it")
    if report.hits and mode != "local":
        raise SeqcmpError(f"--hits finds local alignments, and not {mode} ones; use `seqcmp align local`")
    refuse_together("--hits", report.hits, all=report.all, count=report.count, table=report.table)
    refuse_together("--score-only", report.score_only, all=report.all, table=report.table)
    refuse_together("--algo all", algo == ALL_ENGINES, all=report.all, hits=report.hits, table=report.table)
    if report.table and format_name != "text":
        raise SeqcmpError(f"--format {format_name} cannot show --table; use text")
    if report.count and format_name not in ("text", "json", "tsv"):
        raise SeqcmpError(f"--format {format_name} cannot show --count; use text, json or tsv")


def comparer_for(report: AlignReport, aligner: "AlignComparer") -> "Comparer[Any]":
    if not report.extra_flags:
        return aligner
    from seqcmp.compare.align_reports import AlignReporter

    sys.set_int_max_str_digits(0)  # a count may be longer than Python prints by default
    return AlignReporter(aligner, report, aligner.algo)
