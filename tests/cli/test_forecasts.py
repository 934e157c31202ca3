"""The notice of a long run must not come for a short one."""

import threading
import time
from contextlib import closing
from dataclasses import dataclass

import numpy as np
import pytest
from batches import pairing

from seqcmp.batch.planning import plan
from seqcmp.batch.threads import ThreadRunner
from seqcmp.cli.progress import Progress
from seqcmp.compare.comparer import PairComparer
from seqcmp.engines.lcs.catalog import LCS
from seqcmp.engines.task import Task
from seqcmp.model.resources import Resources


@pytest.mark.parametrize(
    "fractions",
    [
        [0.01, 0.02, 0.03, *[0.03] * 600, 0.04, 0.05, 0.06],
        [0.5, 0.51, 0.52, 0, 0, 0.1, 0.2],
        [0.0001, 0.0002, 0.1, 0.2],
    ],
    ids=["waits for a pager", "changes engine", "starts slowly"],
)
def test_no_false_alarm(capsys, fractions):
    progress, now = Progress(), time.monotonic()
    for second, fraction in enumerate(fractions):
        progress.update(fraction)
        progress.refresh(now + 1.5 * second)
    assert capsys.readouterr().err == ""


def test_every_thread_counts():
    barrier, reports = threading.Barrier(4, timeout=60), []

    @dataclass(frozen=True)
    class Halfway(PairComparer):
        def compare(self, a, b, resources):
            resources.listener(0.9)
            barrier.wait()
            yield reports[-1]
            barrier.wait()

    with closing(pairing(4, 4, paired=True)) as pairs:
        seen = list(ThreadRunner(Resources(threads=4), reports.append).run(Halfway(), plan(pairs, 1)))
    assert seen == pytest.approx([0.9] * 4)


def reports_of(algo, a, b):
    reports = []
    LCS.solve(Task(a, b, 4, False, Resources(listener=reports.append)), algo)
    assert reports
    return reports


def letters(seed, count):
    return np.random.default_rng(seed).integers(0, 4, count, np.int32)


def test_unlike_ends_say_nothing_of_the_middle():
    middle = letters(0, 500_000)
    a, b = (np.concatenate([letters(seed, 8000), middle, letters(seed + 1, 8000)]) for seed in (1, 3))
    assert not any(reports_of("myers", a, b))


def test_a_band_that_narrows_early_is_mostly_done_early():
    rest = letters(0, 3_000_000)
    a, b = (np.concatenate([letters(seed, 300_000), rest]) for seed in (1, 2))
    # Reports come after equal amounts of work.
    reports = [each for each in reports_of("bit-parallel", a, b) if each]
    assert reports[len(reports) // 2] > 0.3
