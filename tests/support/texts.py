"""Seeded pairs of files for diffs, and the command run on them."""

import random

from click.testing import CliRunner

from seqcmp.cli.main import main

# Few enough to repeat, and each a trap for some reader: line ends, encodings, and the syntax of a patch.
AWKWARD_LINES = [
    *(b"", b"a", b"b", b"  a", b"\tb", b"}", b" ", b"a\r", b"\r", b"x\ry", b"\f", b"\v", b"\x1c", b"\x1b[31m"),
    *(b"caf\xe9", "café".encode(), "\u2028\x85".encode(), b"\xff\xfe", b"\xef\xbb\xbfa", b"%b %d", b"z" * 70),
    *(b"-- a", b"++ b", b"@@ -1 +1 @@", b"\\ No newline at end of file", b"---", b"< a", b"1c1", b"."),
]


def edited_pair(seed, lines=AWKWARD_LINES):
    chance = random.Random(seed)
    choices = chance.sample(lines, min(len(lines), chance.choice([2, 4, 30])))
    old = chance.choices(choices, k=chance.choice([0, 1, 2, 8, 25, 60]))
    new = list(old)
    for _ in range(chance.choice([1, 2, 5, 12])):
        at = chance.randint(0, len(new))
        new[at : at + chance.randint(0, 3)] = chance.choices(choices, k=chance.randint(0, 3))
    return tuple(b"\n".join(each) + b"\n" * (bool(each) and chance.random() < 0.7) for each in (old, new))


def lines_of(text):
    *ended, last = text.split(b"\n")
    return [line + b"\n" for line in ended] + [last] * bool(last)


def diff_command(*arguments, stdin=None):
    """The exit status, and the output as bytes."""
    done = CliRunner().invoke(main, ["diff", *arguments], stdin, catch_exceptions=False, standalone_mode=False)
    return done.return_value, done.stdout_bytes


def write_pair(folder, old, new):
    (folder / "old").write_bytes(old)
    (folder / "new").write_bytes(new)
