"""The registry as a Markdown table."""

import re

from seqcmp.engines.lcs.variant_catalog import LCS_VARIANTS
from seqcmp.engines.registry import PROBLEMS

_MARKED = re.compile(r"(<!-- engines.*?-->\n).*?(<!-- end -->)", re.DOTALL)


def with_engine_table(page: str) -> str:
    """Replaces what lies between the page's two markers."""
    rows = [["Command", "Engine", "Time", "Memory", "Exact", "Source"], ["---"] * 6]
    for problem in *PROBLEMS, *LCS_VARIANTS:
        for engine in problem.engines:
            exact = "yes" if engine.exact else "**no**"
            rows.append([f"`{problem.name}`", f"`{engine.name}`", engine.time, engine.memory, exact, engine.citation])
    table = "".join("| " + " | ".join(cell.replace("|", r"\|") for cell in row) + " |\n" for row in rows)
    page, count = _MARKED.subn(lambda found: f"{found[1]}\n{table}\n{found[2]}", page)
    if count != 1:
        raise ValueError("the page must have one pair of markers, <!-- engines --> and <!-- end -->")
    return page
