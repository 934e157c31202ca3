"""Exact, fast comparison of sequences. Only the names in `__all__` are public."""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.1.0"

__all__ = [
    "Alignment",
    "Change",
    "CommonSubsequence",
    "Diff",
    "DotMatch",
    "DotPlot",
    "Edit",
    "EditScript",
    "Hit",
    "MultipleAlignment",
    "SampleVariants",
    "SeqcmpError",
    "SeqcmpWarning",
    "Site",
    "Variant",
    "Variants",
    "align",
    "align_all",
    "align_count",
    "align_hits",
    "align_multiple",
    "diff",
    "distance",
    "distance_matrix",
    "dotplot",
    "edit_script",
    "find",
    "lcs",
    "lcs_all",
    "lcs_certificate",
    "lcs_count",
    "lcs_length",
    "lcs_multiple",
    "score",
    "search",
    "search_database",
    "variants",
]

if TYPE_CHECKING:
    from seqcmp.api.public import *  # noqa: F403
else:

    def __getattr__(name: str) -> object:
        # Loaded on first use, so that `seqcmp --help` does not wait for NumPy.
        if name not in __all__:
            raise AttributeError(f"module 'seqcmp' has no attribute {name!r}")
        home = "seqcmp.model.errors" if name.startswith("Seqcmp") else "seqcmp.api.public"
        globals()[name] = value = getattr(import_module(home), name)
        return value

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
