"""Exact, fast comparison of sequences. Only the names in `__all__` are public."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__version__ = "0.2.0"

__all__ = [
    "Aligner",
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
    "SplicedAlignment",
    "Tree",
    "Variant",
    "Variants",
    "align",
    "align_all",
    "align_count",
    "align_hits",
    "align_multiple",
    "align_spliced",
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
    "near_pairs",
    "score",
    "scores",
    "search",
    "search_database",
    "tree",
    "variants",
]

if TYPE_CHECKING:
    from seqcmp.api.public import *  # noqa: F403
else:
    # These modules do not load NumPy.
    _LIGHT_HOMES = {
        "Aligner": "api.aligner",
        "Alignment": "model.alignment",
        "SeqcmpError": "model.errors",
        "SeqcmpWarning": "model.errors",
        "align": "api.align",
        "distance": "api.distance",
        "lcs_length": "api.lcs",
        "score": "api.align",
    }

    def __getattr__(name: str) -> object:
        # Loaded on first use, so that `seqcmp --help` does not wait for NumPy.
        if name not in __all__:
            raise AttributeError(f"module 'seqcmp' has no attribute {name!r}")
        home = _LIGHT_HOMES.get(name, "api.public")
        globals()[name] = value = getattr(import_module(f"seqcmp.{home}"), name)
        return value

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]


# The results in `model` may not import `output`, and must show themselves even where they were only unpickled. So the
# package, which is always loaded, joins the two when a result is first shown.
def _html_of(result: Any) -> str:
    from seqcmp.output.html.notebook import html_of

    return html_of(result)


def _blocks_of(alignment: Any) -> str:
    from seqcmp.output.printing import blocks_of

    return blocks_of(alignment)
