"""Every problem and its engines. Reading this imports no engine."""

from typing import Any

from seqcmp.engines.alignment.catalog import ALIGNMENT
from seqcmp.engines.distance.catalog import DISTANCE
from seqcmp.engines.dotplot.catalog import DOTPLOT
from seqcmp.engines.engine import Problem
from seqcmp.engines.find.catalog import FIND
from seqcmp.engines.lcs.catalog import LCS
from seqcmp.engines.multiple.catalog import MULTIPLE
from seqcmp.engines.search.catalog import SEARCH
from seqcmp.engines.variants.catalog import VARIANTS

PROBLEMS: tuple[Problem[Any, Any], ...] = (
    ALIGNMENT,
    MULTIPLE,
    LCS,
    DISTANCE,
    DOTPLOT,
    FIND,
    SEARCH,
    VARIANTS,
)
