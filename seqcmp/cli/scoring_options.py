"""The options that say how an alignment is scored."""

from typing import Any

import click

from seqcmp.cli.options import option_group, section
from seqcmp.compare.requests import ScoringRequest


def complete_matrix(context: click.Context, option: click.Parameter, typed: str) -> list[Any]:
    from click.shell_completion import CompletionItem

    from seqcmp.reading.matrices import matrix_names

    names = [CompletionItem(name) for name in matrix_names() if name.lower().startswith(typed.lower())]
    return names or [CompletionItem(typed, type="file")]


_scoring = section("Scoring")
matrix_option = _scoring(
    "--matrix",
    metavar="NAME|FILE",
    shell_complete=complete_matrix,
    help="Scores for pairs of letters. The default is NUC.4.4 or BLOSUM62; `seqcmp matrices` lists the names.",
)
PAIR_OPTIONS = (
    matrix_option,
    _scoring("--match", metavar="N", help="The score of equal letters, in place of a matrix (text: 1)."),
    _scoring("--mismatch", metavar="N", help="The score of different letters, usually negative (text: -1)."),
)
GAP_OPTIONS = (
    _scoring("--gap-open", metavar="N", help="The cost of a gap's first letter (10; text: 1)."),
    _scoring("--gap-extend", metavar="N", help="The cost of each further letter (0.5; text: 1)."),
    _scoring("--gap", metavar="N", help="The cost of every letter of a gap: sets --gap-open and --gap-extend."),
)
_FILE = click.Path(readable=False)
_OTHER_GAP_OPTIONS = (
    _scoring("--gap-log", metavar="C", help="Add C x ln k to the cost of a gap of k letters."),
    _scoring(
        "--gap-table",
        type=_FILE,
        metavar="FILE",
        help="The costs of gaps of 1, 2, 3... letters, one a line. "
        "Each further letter adds the difference of the last two.",
    ),
    _scoring(
        "--gap-regions",
        type=_FILE,
        metavar="FILE",
        help="BED regions, each with a factor in column 4 that scales the cost of gaps inside it.",
    ),
)
scoring_options = option_group("scoring", ScoringRequest, *PAIR_OPTIONS, *GAP_OPTIONS, *_OTHER_GAP_OPTIONS)
