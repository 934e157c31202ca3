"""`seqcmp align spliced`."""

from dataclasses import replace
from typing import TYPE_CHECKING

import click

from seqcmp.cli.formats import BY_QUERY_FORMATS, FIELD_FORMATS
from seqcmp.cli.help import GENERAL, Command
from seqcmp.cli.options import (
    ALL_ENGINES,
    BatchOptions,
    Name,
    OutputOptions,
    SearchOptions,
    algo_option,
    batch_options,
    input_options,
    option_group,
    output_options,
    search_options,
    section,
)
from seqcmp.cli.run import Run, open_run
from seqcmp.compare.requests import SHORTEST_INTRON, SpliceRequest
from seqcmp.engines.engine import AUTO
from seqcmp.engines.spliced.catalog import SPLICED
from seqcmp.model.errors import wants_advice, warn
from seqcmp.reading.settings import ReadSettings

if TYPE_CHECKING:
    from seqcmp.batch.best_hits import BestHits
    from seqcmp.compare.spliced import SplicedComparer

_option, _scoring = section(GENERAL), section("Scoring")
_CDS = "seqcmp align spliced examples/hbb_cds.fa"


@click.command(
    cls=Command,
    short_help="Align a transcript with its gene, across the introns.",
    examples=[
        ("The three exons of beta-globin", f"{_CDS} examples/hbb_gene.fa"),
        ("Its place in 73 kb, for a genome browser", f"{_CDS} examples/hbb_region.fa.gz --format gff3"),
        ("For a script", f"{_CDS} examples/hbb_region.fa.gz --fields b,direction,exons,signals"),
    ],
)
@click.argument("rna", type=click.Path(readable=False))
@click.argument("genome", type=click.Path(readable=False))
@_option(
    "--strand",
    type=Name("strand", ["forward", "reverse", "both"]),
    default="both",
    metavar="WHICH",
    help="Of the RNA: forward, reverse, or both (the default). The gene may run either way in each.",
)
@_option("--score-only", is_flag=True, help="Give the score without the alignment.")
@option_group(
    "scoring",
    SpliceRequest,
    _scoring("--match", metavar="N", help="The score of equal letters (2). The other defaults scale with it."),
    _scoring("--mismatch", metavar="N", help="The score of different letters (-4)."),
    _scoring("--gap-open", metavar="N", help="The cost of a gap's first letter (8)."),
    _scoring("--gap-extend", metavar="N", help="The cost of each further letter (1)."),
    _scoring("--gap", metavar="N", help="The cost of every letter of a gap: sets --gap-open and --gap-extend."),
    _scoring("--intron", metavar="N", help="The cost of an intron of any length between GT and AG (30)."),
    _scoring(
        "--no-signal",
        metavar="N",
        help="What another start than GT adds to that, and another end than AG (6). GC, AT and AC add a third of it.",
    ),
    _scoring(
        "--min-intron",
        type=int,
        default=SHORTEST_INTRON,
        metavar="N",
        help=f"The shortest intron ({SHORTEST_INTRON}). Fewer missing letters are a deletion.",
    ),
)
@search_options
@input_options
@output_options("text", *FIELD_FORMATS, "sam", "paf", "gff3", "bed")
@algo_option(SPLICED)
@batch_options
def spliced(
    rna: str,
    genome: str,
    strand: str,
    score_only: bool,
    scoring: SpliceRequest,
    search: SearchOptions,
    reading: ReadSettings,
    ignore_case: bool,
    output: OutputOptions,
    algo: str,
    batch: BatchOptions,
) -> None:
    """Align each transcript of RNA (A) with each sequence of GENOME (B), and find its exons.

    Each is a file, or - for standard input. The ends of a transcript that the genome lacks, such as a poly-A tail,
    are left unaligned. An alignment that chance may give is marked so, and is not written as a gene.
    """
    from seqcmp.batch.pairing import Kind
    from seqcmp.compare.advice.transcripts import advise_on_order, watch_transcripts
    from seqcmp.compare.spliced import SplicedComparer, spliced_scheme
    from seqcmp.model.alignment import TELLING_MISMATCHES
    from seqcmp.output.spliced.view import spliced_view

    with open_run(output, batch, [rna, genome], reading) as run:
        scheme, pairing = spliced_scheme(scoring, run.alphabet), run.pair()
        is_paired = pairing.kind is Kind.PAIRED
        if search.top and is_paired:
            warn("--top has no effect with --paired, where a query has only one target")
        if pairing.b.first.is_last:
            advise_on_order(pairing.a.first.records, sum(len(record.letters) for record in pairing.b.first.records))
        margin = TELLING_MISMATCHES * scheme.mismatch_loss * (output.format in BY_QUERY_FORMATS)
        targets = 1 if is_paired else pairing.b.size
        aligner = SplicedComparer(scheme, algo, strand, score_only, margin, targets=targets)
        # A shard may hold only some of a transcript's pairs.
        is_whole = not (pairing.is_sharded and pairing.splits_queries and targets > 1 and not search.top)
        is_judged = wants_advice() and is_whole and not (score_only or search.min_score or algo == ALL_ENGINES)
        view = spliced_view(aligner.model, score_only, pairing)
        run.write_pairs(
            aligner, view, pairing, _best_hits(run, aligner, search), watch_transcripts if is_judged else iter
        )


def _best_hits(run: Run, aligner: "SplicedComparer", search: SearchOptions) -> "BestHits | None":
    if search.min_score is None and (not search.top or aligner.targets == 1):
        return None
    from seqcmp.batch.best_hits import BestHits, lowest_score

    min_score, is_plain = lowest_score(search.min_score), aligner.algo != ALL_ENGINES
    return BestHits(
        replace(aligner, score_only=True, min_score=min_score, algo=aligner.algo if is_plain else AUTO),
        search.top,
        min_score,
        is_final=is_plain and aligner.score_only,
        names_queries=run.output.format == "sam" and search.min_score is not None,
        margin=aligner.margin if search.top == 1 and is_plain else 0,
    )
