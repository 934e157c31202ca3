"""What engines are asked, and what they answer."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from seqcmp.model.edit_costs import EditCosts, unit_costs
from seqcmp.model.encoding import CodeArray
from seqcmp.model.ends import FreeEnds
from seqcmp.model.gaps import Costs
from seqcmp.model.path import Path
from seqcmp.model.resources import Resources
from seqcmp.model.scoring import Scoring

if TYPE_CHECKING:
    from seqcmp.engines.seeds.target import Target


@dataclass(slots=True)
class Task:
    """Two sequences to compare. As it stands, it asks for a longest common subsequence."""

    a: CodeArray
    b: CodeArray
    letters: int  # codes are below this
    traced: bool  # whether the path is wanted, or the number alone
    resources: Resources

    @property
    def cells(self) -> int:
        return (len(self.a) + 1) * (len(self.b) + 1)

    @property
    def total_length(self) -> int:
        return len(self.a) + len(self.b)


class RegionFactors(NamedTuple):
    """For each letter, `unit` times the factor of its gap region, or OUTSIDE."""

    a: Costs
    b: Costs
    unit: int  # it divides `open` and `extend`


@dataclass(slots=True)
class AlignTask(Task):
    scoring: Scoring
    local: bool
    free: FreeEnds
    regions: RegionFactors | None = None
    shown: bool = False  # whether the value of every cell is wanted, to show the table
    is_nucleic: bool = False  # whether the codes are those of nucleotides
    least: int | None = None  # an optimum below this is not wanted, so any lower value may stand for it
    target: "Target | None" = None  # B with its index, if that is at hand


@dataclass(slots=True)
class DistanceTask(Task):
    metric: str
    limit: int | None = None  # an engine answers None for a distance above this
    costs: EditCosts | None = None  # in place of the metric's own: 1 an edit, and 0 for equal codes alone

    @property
    def edit_costs(self) -> EditCosts:
        return self.costs or unit_costs(self.metric, self.letters)

    def as_alignment(self) -> AlignTask:
        """The alignment that saves most on deleting all of A and inserting all of B."""
        savings = self.edit_costs.savings
        return AlignTask(self.a, self.b, self.letters, self.traced, self.resources, savings, False, FreeEnds())


class Solution(NamedTuple):
    value: int  # the score, the length or the distance
    path: Path | None
