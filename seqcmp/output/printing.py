"""What `print` gives for an alignment in Python."""

from io import BytesIO

from seqcmp.model.alignment import Alignment
from seqcmp.model.multiple import MultipleAlignment
from seqcmp.output.align.text import write_alignments
from seqcmp.output.multiple.view import multiple_view
from seqcmp.output.stream import OutputStream


def blocks_of(alignment: Alignment | MultipleAlignment) -> str:
    """The command's text, after its header."""
    out = OutputStream(file := BytesIO())
    if isinstance(alignment, Alignment):
        write_alignments(out, [alignment])
    else:
        multiple_view(score_only=False).writer("text")(out, [alignment])
    return file.getvalue().decode().partition("\n\n")[2].removesuffix("\n")
