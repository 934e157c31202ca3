"""`seqcmp algorithms`."""

import click

from seqcmp.cli.formats import FIELD_FORMATS
from seqcmp.cli.help import GENERAL, Command
from seqcmp.cli.options import OutputOptions, output_options, section
from seqcmp.cli.run import open_run


@click.command(
    cls=Command,
    examples=[("Every engine", "seqcmp algorithms"), ("For a script", "seqcmp algorithms --format json")],
)
@section(GENERAL)("--variants", is_flag=True, help="List instead those that flags such as lcs --cyclic choose.")
@output_options("text", *FIELD_FORMATS)
def algorithms(variants: bool, output: OutputOptions) -> None:
    """List the engines that --algo takes, with their bounds and their original papers.

    In the bounds, m and n are the lengths of the two sequences, and k is the number of sequences. p is
    the length of their longest common subsequence, D = m + n - 2p, and r counts the pairs of equal letters.
    """
    from seqcmp.engines.lcs.variant_catalog import LCS_VARIANTS
    from seqcmp.engines.registry import PROBLEMS
    from seqcmp.output.listings import ENGINES_VIEW, EngineRow

    rows = [
        EngineRow(engine.name, problem.name, engine.time, engine.memory, engine.exact, engine.citation)
        for problem in (LCS_VARIANTS if variants else PROBLEMS)
        for engine in problem.engines
    ]
    with open_run(output) as run:
        run.write(ENGINES_VIEW, rows)
