"""`seqcmp align multiple`."""

import click

from seqcmp.cli.formats import FIELD_FORMATS, PAGE_FORMATS
from seqcmp.cli.help import GENERAL, Command
from seqcmp.cli.options import (
    BatchOptions,
    Name,
    OutputOptions,
    algo_option,
    codons_option,
    genetic_code_option,
    option_group,
    output_options,
    resource_options,
    section,
    whole_input_options,
)
from seqcmp.cli.run import open_run
from seqcmp.cli.scoring_options import GAP_OPTIONS, PAIR_OPTIONS
from seqcmp.compare.requests import ScoringRequest, check_genetic_code_is_used
from seqcmp.engines.multiple.catalog import MULTIPLE
from seqcmp.reading.settings import ReadSettings


@click.command(
    cls=Command,
    short_help="Align three or more sequences with each other.",
    examples=[
        ("A protein family", "seqcmp align multiple examples/globins.fa"),
        ("For a tree builder", "seqcmp align multiple examples/globins.fa --format fasta"),
        ("Only what all share", "seqcmp align multiple examples/globins.fa --local"),
        ("Genes, codon by codon", "seqcmp align multiple examples/globin_cds.fa --codons --format fasta"),
        ("A proved optimum", "seqcmp align multiple -s GATTACA GCATGCT GATCA --match 2 --mismatch -1 --gap 2"),
    ],
)
@click.argument("arguments", metavar="FILE...", nargs=-1, required=True, type=click.Path(readable=False))
@section(GENERAL)("--score-only", is_flag=True, help="Give the score without the rows.")
@section(GENERAL)("--local", is_flag=True, help="Align only the region that all share, such as a domain.")
@section(GENERAL)(
    "--strand",
    type=Name("strand", ["forward", "both"]),
    default="forward",
    metavar="WHICH",
    help="forward (the default), or both to turn each record to agree with the first.",
)
@codons_option
@genetic_code_option
@option_group("scoring", ScoringRequest, *PAIR_OPTIONS, *GAP_OPTIONS)
@whole_input_options
@output_options("text", *FIELD_FORMATS, "fasta", "clustal", *PAGE_FORMATS)
@algo_option(
    MULTIPLE,
    auto="exact if gaps are linear, or consistency if no gap cost is given, "
    "where either is quick enough; else progressive",
)
@resource_options
def multiple(
    arguments: tuple[str, ...],
    score_only: bool,
    local: bool,
    strand: str,
    codons: bool,
    genetic_code: int | None,
    scoring: ScoringRequest,
    reading: ReadSettings,
    ignore_case: bool,
    output: OutputOptions,
    algo: str,
    batch: BatchOptions,
) -> None:
    """Align all the records of the files with each other.

    A FILE may be - for standard input. The score is the sum, over every pair of rows, of the global
    alignment that the two make. A gap of k letters costs open + (k-1) x extend.
    """
    from seqcmp.cli.advice import advise_on_peptides
    from seqcmp.compare.multiple import MultipleComparer
    from seqcmp.compare.schemes import scheme_of
    from seqcmp.model.block import Block
    from seqcmp.model.encoding import Encoder
    from seqcmp.output.multiple.view import multiple_view

    check_genetic_code_is_used(codons, genetic_code)
    settings = algo, not scoring.names_gap_costs, strand, local
    with open_run(output, batch, arguments, reading, scoring.files) as run:
        if codons:
            from seqcmp.compare.codons import MultipleCodonComparer, codon_scheme
            from seqcmp.reading.coding import require_coding

            scheme = codon_scheme(scoring, run.alphabet, genetic_code)
            require_coding(run.inputs.files, scheme.code_number)
            comparer: MultipleComparer = MultipleCodonComparer(scheme, *settings)
        else:
            advise_on_peptides(arguments, reading, run.alphabet)
            comparer = MultipleComparer(scheme_of(scoring, Encoder(run.alphabet, ignore_case)), *settings)
        records = [record for side in run.records() for record in side]
        run.write_block(comparer, multiple_view(score_only, strand == "both", local), Block.crossed(records, []))
