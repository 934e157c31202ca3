"""Before Python 3.11.5, a possessive repeat keeps what its last, failed round consumed, unless the group is atomic.

Debian 12 has 3.11.2. The tests may run on a later one, so this reads the source.
"""

import re

from command import ROOT


def repeated_groups(line):
    for end in re.finditer(r"\)(?:[*+?]|\{[\d,]+\})\+", line):
        depth = 0
        for start in range(end.start(), -1, -1):
            if not (depth := depth + (line[start] == ")") - (line[start] == "(")):
                break
        yield line[start : end.end()]


def test_groups_that_are_repeated_possessively_are_atomic():
    lines = [line for path in ROOT.glob("seqcmp/**/*.py") for line in path.read_text().splitlines()]
    groups = [group for line in lines for group in repeated_groups(line)]
    assert groups
    assert [group for group in groups if not group.startswith("(?>")] == []
