import io
import re

import numpy as np
import pytest

from seqcmp.model.errors import SeqcmpError
from seqcmp.model.grid import DIAGONAL, LEFT, UP, cells_of, check_showable
from seqcmp.model.path import DELETE, SAME, path_of_columns
from seqcmp.output.stream import OutputStream
from seqcmp.output.terminal.dp_table import DpTable, write_dp_table

TABLE = DpTable(
    "A",
    "CA",
    [[0, -1, -2], [-1, -1, 0]],
    [[0, LEFT, LEFT], [UP, DIAGONAL, DIAGONAL]],
    cells_of(path_of_columns(np.array([DELETE, SAME], np.uint8))),
)


def shown(table, **settings):
    out = OutputStream(io.BytesIO(), **settings)
    write_dp_table(out, table)
    return out.binary.getvalue().decode()


def test_the_path_shows_without_colour():
    assert shown(TABLE).splitlines() == [
        "",
        "         C    A",
        "  [ 0]⇐[-1]← -2",
        "    ↑ ↖    ⇖",
        "A  -1   -1  [ 0]",
    ]


def test_colour_moves_nothing():
    coloured = shown(TABLE, color=True)
    assert "\x1b[" in coloured
    assert re.sub(r"\x1b\[[\d;]*m", "", coloured) == shown(TABLE)


def test_a_wide_table_comes_in_panels():
    text = shown(DpTable("", "ABCDEFGHIJ", [range(11)], [[0] + [LEFT] * 10], {}), width=21)
    assert max(map(len, text.splitlines())) <= 21
    assert text.count("←") == 10


def test_labels_cannot_act_on_the_terminal():
    assert "\\x1b" in shown(DpTable(["\x1b"], [], [[0], [0]], [[0], [0]], {}))


def test_a_large_table_is_refused():
    check_showable(60, 60)
    with pytest.raises(SeqcmpError, match="61 by 2 is too large"):
        check_showable(61, 2)
