"""The public function for finding patterns."""

from collections.abc import Iterable
from contextlib import closing

from seqcmp.api.arguments import Letters, one_or_several, records_of
from seqcmp.model.errors import SeqcmpError
from seqcmp.model.resources import DEFAULT_MAX_MEMORY, Resources
from seqcmp.model.sites import Site
from seqcmp.model.sizes import parse_size
from seqcmp.model.table import one_by_one


def find(
    patterns: "Letters | Iterable[Letters]",
    targets: "Letters | Iterable[Letters]",
    *,
    mismatches: int | None = None,
    edits: int | None = None,
    strand: str | None = None,
    circular: bool = False,
    alphabet: str = "auto",
    ignore_case: bool = False,
    algo: str = "auto",
    max_memory: int | str = DEFAULT_MAX_MEMORY,
) -> list[Site]:
    """Every site of each pattern in each target, within so many `mismatches` or `edits`, or else exact.

    A pattern's IUPAC code matches each letter that it stands for. Nucleotides are searched on both strands
    unless `strand` is "forward" or "reverse". Sites come by target, then by place, then by pattern.
    """
    from seqcmp.batch.pairing import Pairing
    from seqcmp.batch.target_blocks import plan_targets
    from seqcmp.batch.threads import ThreadRunner
    from seqcmp.compare.find import SiteFinder
    from seqcmp.compare.find_settings import check_patterns, site_rule

    if mismatches is not None and edits is not None:
        raise SeqcmpError("mismatches and edits cannot be used together; drop one of them")
    limits = _limit("mismatches", mismatches), _limit("edits", edits)
    SiteFinder.problem.check_name(algo)
    first, second = one_or_several(patterns, "find"), one_or_several(targets, "find")
    if not (first and second):
        return []
    chosen, records = records_of(first + second, alphabet)
    a, b = records[: len(first)], records[len(first) :]
    finder = SiteFinder(site_rule(chosen, *limits, strand), ignore_case, algo)
    check_patterns(a, finder.rule)
    with closing(Pairing.of_records(chosen, a, b, in_memory=True)) as pairing:
        blocks = plan_targets(a, pairing.b, pairing.shard, finder.block_letters(a), finder.margin(a), circular)
        return list(one_by_one(ThreadRunner(Resources(parse_size(max_memory))).run(finder, blocks)))


def _limit(name: str, value: int | None) -> int | None:
    if value is not None and (isinstance(value, bool) or not hasattr(value, "__index__") or value < 0):
        raise SeqcmpError(f"{name} is {value!r}; give a whole number from 0")
    return None if value is None else int(value)
