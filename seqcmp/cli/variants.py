"""`seqcmp variants`."""

from dataclasses import replace

import click

from seqcmp.cli.formats import FIELD_FORMATS
from seqcmp.cli.help import GENERAL, Command
from seqcmp.cli.options import (
    ALL_ENGINES,
    BatchOptions,
    Name,
    OutputOptions,
    algo_option,
    genetic_code_option,
    input_options,
    option_group,
    output_options,
    section,
    unpaired_batch_options,
)
from seqcmp.cli.run import open_run
from seqcmp.cli.scoring_options import complete_matrix
from seqcmp.compare.requests import ScoringRequest
from seqcmp.engines.variants.catalog import VARIANTS
from seqcmp.model.errors import SeqcmpError
from seqcmp.model.variants import DEFAULT_MIN_QUALITY
from seqcmp.reading.settings import ReadSettings

_option, _scoring = section(GENERAL), section("Scoring")
_FILE = click.Path(readable=False)
_scoring_options = option_group(
    "scoring",
    ScoringRequest,
    _scoring("--match", metavar="N", help="The score of equal letters (1)."),
    _scoring("--mismatch", metavar="N", help="The score of different letters (-2). N and other codes score 0."),
    _scoring(
        "--matrix", metavar="NAME|FILE", shell_complete=complete_matrix, help="In place of those (proteins: BLOSUM62)."
    ),
    _scoring("--gap-open", metavar="N", help="The cost of a gap's first letter (6; proteins: 11)."),
    _scoring("--gap-extend", metavar="N", help="The cost of each further letter (0.1; proteins: 1)."),
)


@click.command(
    cls=Command,
    examples=[
        ("Check some clones against their plasmid", "seqcmp variants examples/clones.fa examples/plasmid.gb"),
        ("A line for each clone", "seqcmp variants examples/clones.fa examples/plasmid.gb --summary"),
        ("For bcftools", "seqcmp variants examples/clones.fa examples/plasmid.gb --format vcf"),
        ("Two proteins", "seqcmp variants -s MVHLTPVEKSAVTALWGKV MVHLTPEEKSAVTALWGKV"),
    ],
)
@click.argument("samples", type=_FILE)
@click.argument("reference", type=_FILE)
@_option("--summary", is_flag=True, help="Give one result for each sample, in place of one for each difference.")
@_option("--annotation", type=_FILE, metavar="FILE", help="Take the genes from this GFF3, GenBank or EMBL file.")
@genetic_code_option
@_option("--circular", is_flag=True, help="The reference is a circle, even if its file does not say so.")
@_option(
    "--strand",
    type=Name("strand", ["forward", "reverse", "both"]),
    metavar="WHICH",
    help="The strands of a sample to try: forward, reverse or both (the default).",
)
@_option(
    "--min-quality",
    type=click.IntRange(0, 93),
    default=DEFAULT_MIN_QUALITY,
    metavar="Q",
    help=f"In a trace or FASTQ, poor ends and bases below this are missing data ({DEFAULT_MIN_QUALITY}).",
)
@_scoring_options
@input_options
@output_options("text", *FIELD_FORMATS, "vcf")
@algo_option(VARIANTS)
@unpaired_batch_options
def variants(
    samples: str,
    reference: str,
    summary: bool,
    annotation: str | None,
    genetic_code: int | None,
    circular: bool,
    strand: str | None,
    min_quality: int,
    scoring: ScoringRequest,
    reading: ReadSettings,
    ignore_case: bool,
    output: OutputOptions,
    algo: str,
    batch: BatchOptions,
) -> None:
    """List how each sample differs from a reference, down to the amino acid.

    SAMPLES (A) holds assemblies, consensus sequences, Sanger traces or proteins. Each is aligned, on either
    strand, with the record of REFERENCE (B) that it fits. A GenBank or SnapGene reference gives its genes, and
    says if it is a circle. N and other codes are missing data, and never a variant.
    """
    from seqcmp.compare.variants.comparer import VariantsComparer
    from seqcmp.compare.variants.reference import with_annotation
    from seqcmp.compare.variants.scoring import SampleScoring
    from seqcmp.output.variants.text import Setting
    from seqcmp.output.variants.view import variants_view
    from seqcmp.reading.inputs import RecordStream

    if output.format == "vcf" and batch.shard:
        raise SeqcmpError(
            "VCF has a column for each sample, so its shards could not be joined; drop --shard, or use tsv"
        )
    files = [*scoring.files, *filter(None, [annotation])]
    with open_run(output, batch, [samples, reference], replace(reading, keep_features=True), files) as run:
        sample_scoring, stream = SampleScoring.of(scoring, run.alphabet), run.inputs.files[1]
        if not (records := list(stream)):
            raise SeqcmpError(f"{stream.name} holds no sequence")
        records = with_annotation(records, annotation, circular)
        comparer = VariantsComparer.of(records, sample_scoring, algo, strand, genetic_code, min_quality)
        setting = Setting(records, run.alphabet, sample_scoring.description)
        run.inputs.files[1] = RecordStream(stream.name, [records[:1]])
        run.write_pairs(comparer, variants_view(setting, summary or algo == ALL_ENGINES), run.pair())
