"""`seqcmp matrices`."""

import click

from seqcmp.cli.help import Command
from seqcmp.cli.options import OutputOptions, output_options
from seqcmp.cli.scoring_options import complete_matrix


@click.command(
    cls=Command,
    examples=[
        ("The names", "seqcmp matrices"),
        ("A matrix to edit, and give to --matrix", "seqcmp matrices BLOSUM62"),
    ],
)
@click.argument("name", required=False, shell_complete=complete_matrix)
@output_options("text", "json", "tsv")
def matrices(name: str | None, output: OutputOptions) -> None:
    """List the scoring matrices, or print one in the format that --matrix reads."""
    from seqcmp.cli.pages import open_page
    from seqcmp.output.matrices_view import MATRICES_VIEW, write_matrix
    from seqcmp.reading.matrices import load_matrix, matrix_names

    with open_page(output, [name] if name else []) as out:
        if name is None:
            MATRICES_VIEW.write(out, map(load_matrix, matrix_names()), output.format)
        else:
            write_matrix(out, load_matrix(name), output.format)
