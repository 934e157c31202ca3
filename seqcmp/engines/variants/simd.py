"""Sweeps the whole table with `align`'s vector engine (alignment/simd.py), for any alphabet and matrix."""

from seqcmp.engines.strips.solve import best_alignment
from seqcmp.engines.variants.task import SampleSolution, SampleTask, stretches_of


def run(task: SampleTask) -> SampleSolution:
    value, path = best_alignment(task)
    return SampleSolution(value, [] if path is None else stretches_of(path))
