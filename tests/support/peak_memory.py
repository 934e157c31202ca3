"""Measures the memory that one alignment adds to a fresh process, including what `malloc` hides from tracemalloc."""

import ctypes
import json
import os
import random
import re
import subprocess
import sys
from pathlib import Path

import pytest
from pairs import mutated, random_letters
from tasks import align_task

from seqcmp.engines.alignment.catalog import ALIGNMENT
from seqcmp.model.errors import EngineRefusal

PROCESS = Path("/proc/self")
PR_SET_THP_DISABLE = 41
# By default glibc keeps a varying half megabyte of what an engine has freed.
RETURN_FREED_MEMORY = {"MALLOC_MMAP_THRESHOLD_": "65536", "MALLOC_TRIM_THRESHOLD_": "65536"}


def peak_of_alignment(algo, length, rate, mode="global", **resources):
    """In bytes, and whether the engine gave an answer rather than a refusal."""
    if not (PROCESS / "clear_refs").exists():
        pytest.skip("needs Linux's /proc")
    request = json.dumps([algo, length, rate, mode, resources])
    environment = os.environ | RETURN_FREED_MEMORY
    return json.loads(subprocess.check_output([sys.executable, __file__, request], env=environment, timeout=120))


def _status(field):
    return 1024 * int(re.search(rf"{field}:\s*(\d+) kB", (PROCESS / "status").read_text())[1])


def _measure(algo, length, rate, mode, resources):
    ctypes.CDLL(None).prctl(PR_SET_THP_DISABLE, 1, 0, 0, 0)  # a huge page would add 2 MB at random
    rng = random.Random(length)
    a = random_letters(rng, length)
    task = align_task(a, mutated(rng, a, rate), mode, **resources)
    ALIGNMENT.solve(align_task(a[:300], a[100:400], mode), algo)  # loads the modules
    (PROCESS / "clear_refs").write_text("5")  # resets the peak
    before, code_before = _status("VmRSS"), _status("RssFile")
    try:
        ALIGNMENT.solve(task, algo)
        answered = True
    except EngineRefusal:
        answered = False
    return _status("VmHWM") - before - (_status("RssFile") - code_before), answered  # less the code paged in


if __name__ == "__main__":
    print(json.dumps(_measure(*json.loads(sys.argv[1]))))
