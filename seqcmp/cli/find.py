"""`seqcmp find`."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import TYPE_CHECKING

import click

from seqcmp.cli.formats import FIELD_FORMATS
from seqcmp.cli.help import GENERAL, Command
from seqcmp.cli.options import (
    ALL_ENGINES,
    BatchOptions,
    Name,
    OutputOptions,
    algo_option,
    input_options,
    output_options,
    refuse_together,
    section,
    unpaired_batch_options,
)
from seqcmp.cli.run import open_run
from seqcmp.engines.engine import AUTO
from seqcmp.engines.find.catalog import FIND
from seqcmp.model.errors import advise
from seqcmp.reading.settings import ReadSettings

if TYPE_CHECKING:
    from seqcmp.batch.chunked_input import ChunkedInput
    from seqcmp.compare.find import SiteFinder
    from seqcmp.model.record import Record
    from seqcmp.model.resources import Resources

_option = section(GENERAL)
# These list a pattern's sites together, or say that it has none. So their shards take patterns, and not targets.
_BY_PATTERN_FORMATS = ("text", "sam")
_FEW_TARGETS, _FEW_PATTERNS, _UNLIKELY = 20, 5000, 0.01


@click.command(
    cls=Command,
    examples=[
        ("A restriction site", "seqcmp find asis:GAATTC examples/hbb_region.fa.gz"),
        ("Where primers may bind", "seqcmp find examples/hbb_primers.fa examples/hbb_region.fa.gz --mismatches 3"),
        ("With gaps, as BED", "seqcmp find examples/hbb_primers.fa examples/hbb_gene.fa --edits 2 --format bed"),
        ("Across a circle's origin", "seqcmp find asis:CATCACGATGGATCACAGGT examples/mt_human.fa --circular"),
        ("A motif in proteins", "seqcmp find asis:HGKKV examples/globins.fa --mismatches 1"),
    ],
)
@click.argument("patterns", type=click.Path(readable=False))
@click.argument("targets", type=click.Path(readable=False))
@_option("--mismatches", type=click.IntRange(0), metavar="K", help="Let up to K letters differ (0).")
@_option("--edits", type=click.IntRange(0), metavar="K", help="Allow up to K mismatches, insertions and deletions.")
@_option(
    "--strand",
    type=Name("strand", ["forward", "reverse", "both"]),
    metavar="WHICH",
    help="Of the targets: forward, reverse, or both (the default for nucleotides).",
)
@_option("--circular", is_flag=True, help="Every target is a circle, so a site may cross its origin.")
@input_options
@output_options("text", *FIELD_FORMATS, "bed", "sam")
@algo_option(FIND)
@unpaired_batch_options
def find(
    patterns: str,
    targets: str,
    mismatches: int | None,
    edits: int | None,
    strand: str | None,
    circular: bool,
    reading: ReadSettings,
    ignore_case: bool,
    output: OutputOptions,
    algo: str,
    batch: BatchOptions,
) -> None:
    """Find every site of each primer, guide or motif in PATTERNS (A), in the sequences of TARGETS (B).

    Each is a file, - for standard input, or a sequence such as asis:GAATTC. A pattern's IUPAC code matches each
    letter that it stands for. No site is missed, and finding none is no error.
    """
    from seqcmp.batch.pairing import Shard
    from seqcmp.batch.target_blocks import plan_targets
    from seqcmp.compare.find import SiteFinder
    from seqcmp.compare.find_settings import check_patterns, site_rule
    from seqcmp.output.find.view import COUNT_VIEW, sites_view

    refuse_together("--mismatches", mismatches is not None, edits=edits is not None)
    refuse_together("--circular", circular, b_range=reading.b_range)
    with open_run(output, batch, [patterns, targets], reading) as run:
        rule = site_rule(run.alphabet, mismatches, edits, strand)
        # The engines are timed on all the targets at once.
        pairing = run.pair(*run.records()) if algo == ALL_ENGINES else run.pair()
        chosen = [record for chunk in pairing.a.chunks(last_time=True) for record in chunk.records]
        check_patterns(chosen, rule)
        _advise_on_order(chosen, pairing.b, edits or 0)
        finder, shard = SiteFinder(rule, ignore_case, algo), pairing.shard
        if not (circular or reading.b_range):
            _advise_on_origins(finder, chosen, pairing.b, run.resources)
        margin, block_letters = finder.margin(chosen), finder.block_letters(chosen)
        if algo == ALL_ENGINES:
            block_letters = pairing.b.first.weights[-1]
        elif output.format in _BY_PATTERN_FORMATS:
            chosen, shard = [chosen[index] for index in shard.part(len(chosen))], Shard()
        blocks = plan_targets(chosen, pairing.b, shard, block_letters, margin, circular) if chosen else iter(())
        view = sites_view(rule, chosen, pairing, _circle_test(pairing.b, circular))
        run.write_blocks(finder, COUNT_VIEW if algo == ALL_ENGINES else view, blocks)


def _advise_on_order(patterns: "list[Record]", targets: "ChunkedInput", edits: int) -> None:
    longest = max(len(record.letters) for record in targets.first.records)
    if targets.first.is_last and min(len(record.letters) for record in patterns) - edits > longest:
        advise("order", "every pattern is longer than every target; give the patterns first, and then the targets")


def _advise_on_origins(
    finder: "SiteFinder", patterns: "list[Record]", targets: "ChunkedInput", resources: "Resources"
) -> None:
    """A plasmid in a FASTA file is not marked as a circle. Reads, and sites that chance would give, are left alone."""
    from seqcmp.batch.target_blocks import origin_block
    from seqcmp.compare.find_settings import chance_sites

    linear = [record for record in targets.first.records if not record.circular]
    if not finder.rule.alphabet.is_nucleic or not 0 < len(linear) <= _FEW_TARGETS or len(patterns) > _FEW_PATTERNS:
        return
    margin = finder.margin(patterns)
    if chance_sites(patterns, finder.rule) * margin * len(linear) > _UNLIKELY:
        return
    (sites,) = replace(finder, algo=AUTO).compare_block(origin_block(patterns, linear, margin), resources)
    # With edits, one that has only a few letters on one side is found anyway.
    lengths, slack = sites.b.whole_length, finder.rule.limit * finder.rule.edits
    for site in sites.part((sites.ends - lengths > slack) & (lengths - sites.starts > slack)):
        advise("circular", f"{site.a} has a site across the two ends of {site.b}; if that is a circle, give --circular")


def _circle_test(targets: "ChunkedInput", circular: bool) -> Callable[[str], bool]:
    """Says of an id whether its target is a circle. The targets are read for that only when it is first asked."""
    marked = cache(lambda: {record.id for chunk in targets.chunks() for record in chunk.records if record.circular})
    return lambda name: circular or name in marked()
