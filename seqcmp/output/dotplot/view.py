"""The fields and formats of a dot plot's matches, and of its picture."""

from functools import partial

from seqcmp.model.block import Block
from seqcmp.model.dots import Axis
from seqcmp.output.dotplot.axes import axis_name
from seqcmp.output.fields import A_ID, B_ID, Field, field, span_fields, spelt
from seqcmp.output.formats.hits import NO_MAPPING_QUALITY
from seqcmp.output.formats.paf import COLUMNS, PAF
from seqcmp.output.view import View


def _score_tag(score: float) -> str:
    """AS is an integer tag, so a decimal score has a tag of its own."""
    return f"AS:i:{score:.0f}" if score == int(score) else f"ZF:f:{score}"


def _axis_names(block: Block) -> dict[str, object]:
    return {"a": axis_name(Axis(block.a)), "b": axis_name(Axis(block.b))}


_PAF_FIELDS = [
    *COLUMNS,
    Field("quality", lambda matches: NO_MAPPING_QUALITY),
    Field("AS", lambda matches: spelt(matches.score, _score_tag)),
    Field("cg", lambda matches: spelt(matches.length, "cg:Z:{}M".format)),
]
MATCHES_VIEW = View(
    [A_ID, B_ID, *span_fields("a"), *span_fields("b"), field("strand"), field("length"), field("score")],
    {"paf": partial(PAF.write, _PAF_FIELDS)},
)
COUNT_VIEW = View(
    [
        Field("a", lambda count: axis_name(count.plot.a), is_id=True),
        Field("b", lambda count: axis_name(count.plot.b), is_id=True),
        field("algorithm"),
        field("matches"),
    ],
    {},
    "matches",
    _axis_names,
)
