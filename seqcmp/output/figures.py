"""What all matplotlib figures share: their style, and how they are saved."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO
from typing import Any

import matplotlib as mpl
from matplotlib.figure import Figure

from seqcmp.model.errors import warn
from seqcmp.output.stream import OutputStream

DPI = 300
GREY = "#555555"
_STYLE: Any = {
    "font.size": 9,
    "text.parse_math": False,
    "path.simplify": False,  # it would drop the shortest lines
    "svg.fonttype": "none",
    "svg.hashsalt": "seqcmp",
    "pdf.fonttype": 42,
    "axes.linewidth": 0.6,
}
# Without a date, the same figure is the same bytes.
_METADATA: dict[str, Any] = {"png": {}, "svg": {"Date": None}, "pdf": {"CreationDate": None}}


@contextmanager
def styled() -> Iterator[None]:
    """Sets the user's matplotlibrc aside, and gives one warning for all the letters that the font lacks."""
    with mpl.rc_context(), warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        mpl.rcdefaults()
        mpl.rcParams.update(_STYLE)
        yield
    if any("missing from" in str(each.message) for each in caught):
        warn("the figure's font lacks some letters of the labels; save it as SVG, which uses the viewer's fonts")


def save_figure(out: OutputStream, figure: Figure, format_name: str, dpi: int = DPI) -> None:
    """Call it while `styled`."""
    file = BytesIO()
    figure.savefig(file, format=format_name, metadata=_METADATA[format_name], dpi=dpi)
    out.binary.write(file.getvalue())
