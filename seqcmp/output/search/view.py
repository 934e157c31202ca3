"""The fields and formats of a search's hits."""

from functools import partial

from seqcmp.model.alignment import AlignModel
from seqcmp.output.align.view import ALIGNMENT_FIELDS
from seqcmp.output.fields import Field, field
from seqcmp.output.formats.blast6 import write_blast6
from seqcmp.output.search.text import SearchHeading, write_hits
from seqcmp.output.view import Pairs, View, Writer

_FIELDS: list[Field] = [*ALIGNMENT_FIELDS, *map(field, ("bits", "evalue", "frame", "bias"))]


def search_view(heading: SearchHeading, model: AlignModel, pairs: Pairs, with_alignments: bool) -> View:
    """Text takes QueryHits. The other formats take Similarities, and SAM a QueryMarker for a query with none."""
    writers: dict[str, Writer] = {"text": partial(write_hits, heading, with_alignments), "blast6": write_blast6}
    if not heading.translated:
        from seqcmp.output.formats.paf import write_paf
        from seqcmp.output.formats.sam import write_sam

        writers |= {"sam": partial(write_sam, pairs, model), "paf": write_paf}
    return View(_FIELDS, writers)
