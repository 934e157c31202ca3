"""`seqcmp matrices`."""

import click

from seqcmp.cli.formats import FIELD_FORMATS
from seqcmp.cli.help import Command
from seqcmp.cli.options import OutputOptions, output_options
from seqcmp.cli.run import open_run
from seqcmp.cli.scoring_options import complete_matrix


@click.command(
    cls=Command,
    examples=[
        ("The names", "seqcmp matrices"),
        ("A matrix to edit, and give to --matrix", "seqcmp matrices BLOSUM62"),
    ],
)
@click.argument("name", required=False, shell_complete=complete_matrix)
@output_options("text", *FIELD_FORMATS)
def matrices(name: str | None, output: OutputOptions) -> None:
    """List the scoring matrices, or print one in the format that --matrix reads."""
    from seqcmp.output.listings import MATRICES_VIEW, MATRIX_VIEW, matrix_rows, matrix_rows_view
    from seqcmp.reading.matrices import load_matrix, matrix_names

    with open_run(output, files=[name] if name else []) as run:
        if name is None:
            run.write(MATRICES_VIEW, map(load_matrix, matrix_names()))
        elif output.format in ("tsv", "csv") and not output.fields:
            matrix = load_matrix(name)
            run.write(matrix_rows_view(matrix), matrix_rows(matrix))
        else:
            run.write(MATRIX_VIEW, [load_matrix(name)])
