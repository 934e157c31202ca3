"""The pairwise alignment engines, and which of them `auto` takes."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Any

from seqcmp.engines.alignment import needs
from seqcmp.engines.engine import Bulk, Engine, Problem, TaskKind
from seqcmp.engines.lanes.needs import LANE_MEMORY, MOST_LANE_CELLS, fits_lanes
from seqcmp.engines.seeds.needs import beyond_seeds, filter_bytes, worth_filtering
from seqcmp.engines.strips.needs import MOST_MATRIX_LETTERS, entry_width, sweep_bytes
from seqcmp.engines.wavefronts.costs import SMALL_TABLE, beyond_wavefronts, wavefront_bytes, worth_trying

if TYPE_CHECKING:
    from seqcmp.engines.task import AlignTask, Solution

SEED_ENGINES = "seed-filter", "seeded"


def _beyond_kernels(task: AlignTask) -> str | None:
    if not task.scoring.is_affine:
        return "takes only linear or affine gap costs"
    if task.scoring.table is not None and task.letters > MOST_MATRIX_LETTERS:
        return f"takes a matrix for at most {MOST_MATRIX_LETTERS} different letters"
    return None


def _most_lane_cells(task: AlignTask, is_auto: bool) -> int:
    may_take_wavefront = is_auto and not any(task.free)
    return SMALL_TABLE if may_take_wavefront else MOST_LANE_CELLS


def _preference(task: AlignTask) -> list[str]:
    if task.scoring.is_affine:
        return (
            ["seed-filter"] * worth_filtering(task)
            + ["wavefront"] * worth_trying(task)
            + ["simd", "gotoh", "myers-miller"]
        )
    if task.scoring.curve:
        return ["concave", "waterman-smith-beyer"]
    return ["needleman-wunsch", "smith-waterman", "hirschberg", "gotoh"]


ALIGNMENT: Problem[AlignTask, Solution] = Problem(
    "align",
    engines=(
        Engine(
            "needleman-wunsch",
            "seqcmp.engines.alignment.needleman_wunsch",
            time="O(mn)",
            memory="O(mn)",
            citation="Needleman and Wunsch 1970, J. Mol. Biol. 48:443",
            estimate=needs.table_bytes,
            declines=lambda task: needs.if_local(task) or needs.unless_linear(task),
        ),
        Engine(
            "smith-waterman",
            "seqcmp.engines.alignment.smith_waterman",
            time="O(mn)",
            memory="O(mn)",
            citation="Smith and Waterman 1981, J. Mol. Biol. 147:195",
            estimate=needs.table_bytes,
            declines=lambda task: needs.unless_local(task) or needs.unless_linear(task),
        ),
        Engine(
            "gotoh",
            "seqcmp.engines.alignment.gotoh",
            time="O(mn)",
            memory="O(mn)",
            citation="Gotoh 1982, J. Mol. Biol. 162:705",
            estimate=needs.table_bytes,
            declines=needs.unless_priced_by_column,
        ),
        Engine(
            "hirschberg",
            "seqcmp.engines.alignment.hirschberg",
            time="O(mn)",
            memory="O(m + n)",
            citation="Hirschberg 1975, Commun. ACM 18:341",
            estimate=needs.linear_space_bytes,
            declines=needs.unless_linear,
        ),
        Engine(
            "myers-miller",
            "seqcmp.engines.alignment.myers_miller",
            time="O(mn)",
            memory="O(m + n)",
            citation="Myers and Miller 1988, Comput. Appl. Biosci. 4:11",
            estimate=needs.linear_space_bytes,
            declines=needs.unless_affine,
        ),
        Engine(
            "waterman-smith-beyer",
            "seqcmp.engines.alignment.waterman_smith_beyer",
            time="O(mn(m + n))",
            memory="O(mn)",
            citation="Waterman, Smith and Beyer 1976, Adv. Math. 20:367",
            estimate=needs.waterman_smith_beyer_bytes,
            declines=needs.unless_priced_by_length,
        ),
        Engine(
            "concave",
            "seqcmp.engines.alignment.concave",
            time="O(mn log(m + n))",
            memory="O(mn)",
            citation="Miller and Myers 1988, Bull. Math. Biol. 50:97",
            estimate=needs.concave_bytes,
            declines=needs.unless_concave,
        ),
        Engine(
            "crochemore-landau-ziv-ukelson",
            "seqcmp.engines.alignment.crochemore_landau_ziv_ukelson",
            time="O(n^2 / log n), m <= n",
            memory="O(n^2 / log n)",
            citation="Crochemore, Landau and Ziv-Ukelson 2002, SODA 679",
            estimate=needs.lz78_bytes,
            declines=needs.unless_linear,
        ),
        Engine(
            "waterman-eggert",
            "seqcmp.engines.alignment.waterman_eggert",
            time="O(mn)",
            memory="O(mn)",
            citation="Waterman and Eggert 1987, J. Mol. Biol. 197:723",
            estimate=needs.hit_bytes,
            declines=lambda task: needs.unless_local(task) or needs.unless_priced_by_column(task),
        ),
        Engine(
            "simd",
            "seqcmp.engines.alignment.simd",
            time="O(mw), band w <= n",
            memory="O(m + n)",
            citation="Suzuki and Kasahara 2018, BMC Bioinformatics 19:45",
            estimate=lambda task: sweep_bytes(task, 2 * entry_width(task)),
            declines=_beyond_kernels,
            vectorised=True,
            bulk=Bulk(LANE_MEMORY, fits_lanes, most_cells=_most_lane_cells),
        ),
        Engine(
            "wavefront",
            "seqcmp.engines.alignment.wavefront",
            time="O((m + n) s), cost s",
            memory="O(m + n)",
            citation="Marco-Sola et al. 2023, Bioinformatics 39:btad074",
            estimate=wavefront_bytes,
            declines=beyond_wavefronts,
            tentative=True,
        ),
        Engine(
            "seed-filter",
            "seqcmp.engines.seeds.seed_filter",
            time="O(n + mw), band w <= n",
            memory="O(m + n)",
            citation="Baeza-Yates and Perleberg 1996, Inf. Process. Lett. 59:21",
            estimate=filter_bytes,
            declines=beyond_seeds,
            vectorised=True,
            bulk=Bulk(LANE_MEMORY, takes=TaskKind.PLACEMENTS),
        ),
        Engine(
            "seeded",
            "seqcmp.engines.seeds.seeded",
            time="O(n + m^2)",
            memory="O(m + n)",
            citation="Altschul et al. 1990, J. Mol. Biol. 215:403",
            estimate=filter_bytes,
            declines=beyond_seeds,
            exact=False,
            vectorised=True,
            bulk=Bulk(LANE_MEMORY, takes=TaskKind.PLACEMENTS),
        ),
        Engine(
            "lcs-anchored",
            "seqcmp.engines.alignment.lcs_anchored",
            time="an LCS + aligning the rest",
            memory="an LCS + aligning the rest",
            citation="Amer El Khedoud 2008, thesis, USTHB, section V.4",
            estimate=lambda task: 8 * task.total_length,
            declines=lambda task: needs.if_local(task) or needs.if_regions(task),
            exact=False,
        ),
    ),
    preference=_preference,
)


def _restricted(wanted: str, entry: str, *names: str) -> Problem[AlignTask, Any]:
    """For more than one optimal alignment. The engines named have a function `entry`, and the others decline."""
    engines = [
        engine if engine.name in names else replace(engine, declines=lambda task: f"does not serve {wanted}")
        for engine in ALIGNMENT.engines
    ]
    return Problem(ALIGNMENT.name, tuple(engines), lambda task: names, entry)


TABLES = _restricted("--all, --count or --table", "fill", "needleman-wunsch", "smith-waterman", "gotoh")
HITS = _restricted("--hits", "hits", "waterman-eggert")
HITS_ABOVE = _restricted("--hits", "hits", "seed-filter")  # only those that score at least the task's `least`
