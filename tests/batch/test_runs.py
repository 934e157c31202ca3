"""Planning, threads and shards give every pair once, in order."""

import threading
import time
from contextlib import closing
from itertools import combinations, product

import pytest
from batches import Echo, broken_after, ids, ids_until, pairing, records, write_fasta
from command import output, refusal

from seqcmp import SeqcmpError
from seqcmp.batch.planning import plan
from seqcmp.batch.threads import ThreadRunner, allowed_cores
from seqcmp.model.resources import Resources

A, B = ([each.id for each in records(name, 11)] for name in "ab")
PAIRINGS = {
    "each with each": ((11, 11), False, list(product(A, B))),
    "against one": ((11, 1), False, list(product(A, B[:1]))),
    "paired": ((11, 11), True, list(zip(A, B, strict=True))),
    "within one": ((11,), False, list(combinations(A, 2))),
}
COMMANDS = [
    "align global a.fa b.fa",
    "align local a.fa b.fa --strand both --format sam",
    "align semiglobal a.fa b.fa --paired --format tsv",
    "align overlap a.fa --format json",
    "align global a.fa --format fasta",
    "align local a.fa --score-only",
    "align local a.fa b.fa --top 2",
    "align local a.fa --min-score 20 --format tsv",
    "align global a.fa --format emboss",
    "lcs a.fa b.fa",
    "lcs a.fa --length-only --format tsv",
    "distance a.fa b.fa --format tsv",
    "distance a.fa --script",
    "distance a.fa --max 20 --format tsv",
    "distance a.fa --format csv --fields b,distance",
    "dotplot a.fa b.fa --format tsv",
    "dotplot a.fa --word 5 --format paf",
    "dotplot a.fa b.fa --b-id b1 --word 2 --format json",
    "dotplot a.fa b.fa --paired --window 8 --threshold 22 --format csv",
]


def run(comparer, pairs, threads, report=lambda done: None):
    with closing(pairs):
        yield from ThreadRunner(Resources(threads=threads), report).run(comparer, plan(pairs, comparer.cells))


def joined_shards(line, total):
    return "".join(output(f"{line} --shard {number}/{total}") for number in range(1, total + 1))


@pytest.fixture
def inputs(tmp_path, monkeypatch, small_chunks):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("seqcmp.compare.comparer._BLOCK_CELLS", 50_000)
    write_fasta(tmp_path / "a.fa", "a", 6), write_fasta(tmp_path / "b.fa", "b", 6)


@pytest.mark.parametrize("kind", PAIRINGS)
@pytest.mark.parametrize("block_cells", [1, 50_000, 10**9])
@pytest.mark.parametrize(("threads", "shards"), [(1, 1), (3, 1), (1, 4), (2, 13)])
def test_every_pair_once_and_in_order(small_chunks, kind, block_cells, threads, shards):
    sides, paired, wanted = PAIRINGS[kind]
    parts = []
    for number in range(1, shards + 1):
        pairs, shares = pairing(*sides, paired=paired, shard=(number, shards)), []
        parts.append(ids(run(Echo(cells=block_cells), pairs, threads, shares.append)))
        known = [share for share in shares if share is not None]
        assert known == sorted(known)
        assert shards == 1 or not parts[-1] or known[-1] == pytest.approx(1)
    assert [pair for part in parts for pair in part] == wanted
    assert max(map(len, parts)) - min(map(len, parts)) <= 1


@pytest.mark.parametrize("line", COMMANDS)
def test_same_bytes_on_any_threads_and_in_shards(inputs, line):
    whole = output(f"{line} --threads 1")
    assert output(f"{line} --threads 5") == whole != ""
    assert joined_shards(line, 4) == whole


@pytest.mark.parametrize("format_name", ["text", "tsv", "sam", "emboss"])
def test_more_shards_than_pairs(format_name):
    line = f"align local -s ACGT ACGGT --format {format_name}"
    assert joined_shards(line, 3) == output(line)


@pytest.mark.parametrize("line", ["distance a.fa --format phylip", "distance a.fa b.fa --format matrix"])
@pytest.mark.parametrize("total", [4, 9])
def test_shards_of_a_matrix_are_whole_rows(inputs, line, total):
    parts = [output(f"{line} --shard {number}/{total}") for number in range(1, total + 1)]
    assert "".join(parts) == output(line)
    assert all(part.endswith("\n") for part in parts if part)


def test_a_picture_has_no_shards(inputs):
    assert "with --shard, use --format tsv" in refusal("dotplot a.fa --shard 1/2")


def test_only_the_first_shard_heads_a_list_of_distances(inputs):
    assert joined_shards("distance a.fa", 3).count("distance") == 1


@pytest.mark.parametrize("shard", ["0/2", "3/2", "2", "1/0", "a/b", "-1/2", "1/2/3"])
def test_malformed_shard(shard):
    assert "write I/N" in refusal(f"distance -s a b --shard={shard}")


@pytest.mark.parametrize("sides", [(11, 12), (12, 11), (2, 1)])
def test_paired_inputs_of_unequal_size(small_chunks, sides):
    with pytest.raises(SeqcmpError, match=f"equal numbers of records, but ..fa has {min(sides)} "):
        list(run(Echo(), pairing(*sides, paired=True), 2))


def test_pairs_before_a_fault_are_the_same_on_any_threads(small_chunks):
    for threads in 1, 4:
        results = run(Echo(fails_at=("a3", "b1")), pairing(11, 11), threads)
        assert ids_until("in a pair", results) == list(product(A, B))[:34]
    one, four = (ids_until("in the input", run(Echo(), pairing(broken_after(records("a", 12)), 2), n)) for n in (1, 4))
    assert one == four != []


def test_blocks_are_planned_only_a_little_ahead():
    planned = []
    blocks = (planned.append(block) or block for block in plan(pairing(30, 30), 1))
    with closing(ThreadRunner(Resources(threads=2), lambda done: None).run(Echo(), blocks)) as results:
        next(results)
    assert len(planned) == 5


def test_engines_stop_when_their_results_are_not_wanted():
    started, stopped = threading.Event(), threading.Event()

    class Endless(Echo):
        def compare(self, a, b, resources):
            if b.id == "b0":
                assert started.wait(60)
                yield a, b
                return
            started.set()
            try:
                while True:
                    resources.listener(0)
                    time.sleep(0.001)
            finally:
                stopped.set()

    with closing(run(Endless(cells=1), pairing(1, 2), 2)) as results:
        next(results)
    assert stopped.wait(60)


def test_temporary_folder_that_cannot_be_used(small_chunks, monkeypatch, tmp_path):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path / "missing"))
    with pytest.raises(SeqcmpError, match="set TMPDIR"):
        list(run(Echo(), pairing(2, 20), 1))


@pytest.mark.parametrize(
    ("settings", "cores"),
    [
        ({}, 8),
        ({"cpu.max": "max 100000", "cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100000"}, 8),
        ({"cpu.max": "150000 100000"}, 2),
        ({"cpu.max": "1600000 100000"}, 8),
        ({"jobs/cpu.max": "300000 100000", "jobs/7/cpu.max": "max 100000"}, 3),
        ({"cpu/cpu.cfs_quota_us": "50000", "cpu/cpu.cfs_period_us": "100000"}, 1),
    ],
)
def test_default_threads_keep_to_a_quota(tmp_path, monkeypatch, settings, cores):
    for name, text in {"own": "1:cpu:/\n0::/jobs/7\n", **settings}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    monkeypatch.setattr("seqcmp.batch.threads._GROUPS", str(tmp_path))
    monkeypatch.setattr("seqcmp.batch.threads._MEMBERSHIP", str(tmp_path / "own"))
    monkeypatch.setattr("os.sched_getaffinity", lambda process: range(8), raising=False)
    assert allowed_cores() == cores
