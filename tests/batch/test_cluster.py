"""Runs on a real scheduler and real worker processes."""

import os
import signal
import socket
import subprocess
import sys
from contextlib import closing
from itertools import product

import distributed
import numpy as np
import pytest
from batches import Echo, broken_after, ids, ids_until, pairing, records, write_fasta
from clusters import NO_SEQCMP, Cluster, with_version
from command import SEQCMP, output, refusal
from placements import genome, reads_of, write

from seqcmp import SeqcmpError, SeqcmpWarning
from seqcmp.batch import cluster as runner_module
from seqcmp.batch.connection import Connection, WorkersDied, connect
from seqcmp.batch.planning import plan
from seqcmp.batch.runners import open_runner
from seqcmp.model.resources import Resources

pytestmark = pytest.mark.filterwarnings("ignore:.*(by chance|other strand)")


@pytest.fixture(scope="module")
def started(tmp_path_factory):
    with Cluster(tmp_path_factory.mktemp("cluster")) as cluster:
        yield cluster


@pytest.fixture
def cluster(started):
    started.add_workers(2 - len(started.workers))
    return started


def run(address, comparer, pairs):
    with closing(pairs), open_runner(address, Resources(), lambda done: None) as runner:
        yield from runner.run(comparer, plan(pairs, comparer.cells))


def crossed(rows, columns):
    return [(f"a{row}", f"b{column}") for row, column in product(range(rows), range(columns))]


@pytest.fixture
def calls(monkeypatch):
    """The kind of each task that is sent."""
    names, call = [], runner_module.ClusterRunner._call

    def noting(self, name, *rest, **placement):
        names.append(name)
        return call(self, name, *rest, **placement)

    monkeypatch.setattr(runner_module.ClusterRunner, "_call", noting)
    return names


@pytest.mark.parametrize(
    "line",
    [
        "align local a.fa b.fa --strand both",
        "align local a.fa b.fa --top 2 --format sam",
        "align global a.fa b.fa --paired --format json",
        "align local a.fa b.fa --min-score 30 --score-only --format tsv",
        "align local a.fa b.fa --min-score 60 --format sam",
        "align local examples/globin_cds.fa examples/globin_cds.fa --codons --top 2 --format sam",
        "align global examples/globin_cds.fa --codons",
        "distance a.fa --script --format tsv",
        "distance a.fa --metric k2p --format matrix",
        "distance a.fa b.fa --metric weighted --ins-cost 0.5 --max 20 --format json",
        "lcs a.fa b.fa --shard 2/3 --format json",
        "lcs a.fa --length-only --format csv",
        "dotplot a.fa b.fa --word 4 --format tsv",
        "dotplot a.fa b.fa --paired --window 8 --format paf",
        "dotplot a.fa --word 6",
        "find asis:ACGT b.fa --circular --format bed",
        "find asis:ACGTTGCA b.fa --edits 3 --no-warnings",
        "search a.fa b.fa --evalue 10 --alignments",
        "search examples/globins.fa examples/hbb_gene.fa --format blast6",
        "variants examples/clones.fa examples/plasmid.gb --a-id clone2",
    ],
)
def test_same_bytes_as_on_threads(cluster, tmp_path, monkeypatch, small_chunks, line):
    monkeypatch.chdir(tmp_path)
    write_fasta(tmp_path / "a.fa", "a", 9), write_fasta(tmp_path / "b.fa", "b", 9)
    assert output(f"{line} --scheduler {cluster.address}") == output(line) != ""


@pytest.mark.parametrize("options", ["--format sam", "--format paf --top 1", "--format tsv --algo seeded"])
def test_reads_are_placed_as_on_threads(cluster, tmp_path, monkeypatch, options):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("seqcmp.compare.long_targets._FILTERED_LETTERS", 2000)
    write(reads_of(genome(1), 40), [genome(2, 3000), genome(1)])
    line = f"align semiglobal a.fa b.fa --strand both {options}"
    assert output(f"{line} --scheduler {cluster.address}") == output(line) != ""


def test_both_workers_serve_and_no_record_is_sent_back(cluster):
    queries, targets = records("a", 12), records("b", 12)
    results = list(run(cluster.address, Echo(seconds=0.002), pairing(queries, targets)))
    assert {pid for *_, pid in results} == {worker.pid for worker in cluster.workers}
    assert [(id(a), id(b)) for a, b, _ in results] == list(product(map(id, queries), map(id, targets)))


def test_each_chunk_of_targets_is_sent_once_and_small_blocks_together(cluster, small_chunks, calls):
    chunks = len(list(pairing(1, 12).b.chunks(True)))
    assert ids(run(cluster.address, Echo(cells=10**9), pairing(6, 12))) == crossed(6, 12)
    assert chunks > 2
    assert sorted(calls) == ["bundle", "job", *["targets"] * chunks]


def test_targets_past_the_budget_are_sent_again(cluster, small_chunks, calls, monkeypatch):
    monkeypatch.setattr(runner_module, "_KEPT_BYTES", 0)
    chunks = len(list(pairing(1, 12).b.chunks(True)))
    assert ids(run(cluster.address, Echo(cells=10**9), pairing(2, 12))) == crossed(2, 12)
    assert calls.count("targets") == 2 * chunks


def test_bundles_in_flight_are_bounded(cluster, calls):
    with closing(run(cluster.address, Echo(cells=1), pairing(40, 40))) as results:
        next(results)
        assert calls.count("bundle") == 2 * runner_module._BUNDLES_PER_THREAD + 1


def test_warning_on_workers_is_shown_once_here(cluster):
    with pytest.warns(SeqcmpWarning) as caught:
        list(run(cluster.address, Echo(warns=True), pairing(5, 5)))
    assert [str(each.message) for each in caught if each.category is SeqcmpWarning] == ["something odd"]


def test_pairs_before_a_fault_are_given(cluster, small_chunks):
    results = run(cluster.address, Echo(fails_at=("a3", "b1")), pairing(5, 4))
    assert ids_until("in a pair", results) == crossed(5, 4)[:13]
    here, there = (
        ids_until("in the input", run(address, Echo(), pairing(broken_after(records("a", 12)), 2)))
        for address in (None, cluster.address)
    )
    assert here == there != []


def test_worker_stopped_mid_run(cluster, tmp_path):
    line = ["align", "global", write_fasta(tmp_path / "a.fa", "a", 50), "--algo", "gotoh", "--format", "json"]
    command = [*SEQCMP, *map(str, line), "--scheduler", cluster.address]
    # Small blocks, and a pipe that is not read, keep most of the run from being sent until the worker is gone.
    command[1:3] = [
        "-c",
        "import seqcmp.compare.comparer as c, seqcmp.cli.main as m; c._BLOCK_CELLS = 100_000; m.run()",
    ]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as running:
        first = running.stdout.readline()
        holder = next(each for key, each in cluster.client.who_has().items() if "targets" in key)[0]
        pid = cluster.client.run(os.getpid)[holder]
        cluster.stop_worker(next(worker for worker in cluster.workers if worker.pid == pid))
        assert running.poll() is None
        assert (first + running.stdout.read(), running.stderr.read(), running.wait()) == (output(line), "", 0)


def test_bundles_that_dask_gives_up_are_sent_again(tmp_path, calls):
    with Cluster(tmp_path, "import dask; dask.config.set({'distributed.scheduler.allowed-failures': 0})") as cluster:
        cluster.add_workers(2)
        (fuse := tmp_path / "fuse").touch()
        assert ids(run(cluster.address, Echo(cells=1, dies_once=str(fuse)), pairing(4, 5))) == crossed(4, 5)
        assert calls.count("bundle") > 20


def test_pairs_that_end_every_worker_are_given_up(cluster, calls, monkeypatch):
    def result(self, future):
        raise WorkersDied

    monkeypatch.setattr(Connection, "result", result)
    with pytest.raises(SeqcmpError, match="out of memory"):
        list(run(cluster.address, Echo(), pairing(1, 1)))
    assert calls.count("bundle") == runner_module._SUBMISSIONS


def test_another_numpy_is_named_only_if_the_run_fails(started):
    started.add_workers(1, with_version("numpy", "1.0"))
    try:
        assert ids(run(started.address, Echo(), pairing(2, 2))) == crossed(2, 2)
        with pytest.raises(SeqcmpError, match=f"has numpy 1.0, and this machine has {np.__version__}"):
            list(run(started.address, Echo(lacks="numpy._core"), pairing(2, 2)))
    finally:
        started.stop_worker(started.workers[-1])


def test_worker_with_another_dask_that_never_answers(started, monkeypatch):
    monkeypatch.setattr("seqcmp.batch.connection._FIRST_ANSWER", 0.1)
    deaf = "import distributed; distributed.Worker.handle_stimulus = lambda *_: None"
    started.add_workers(1, f"{with_version('distributed', '1.0')}\n{deaf}")
    try:
        message = refusal(f"distance -s a b --scheduler {started.address}")
        assert f"has distributed 1.0, and its scheduler has {distributed.__version__}" in message
    finally:
        started.stop_worker(started.workers[-1])


@pytest.mark.filterwarnings("ignore:Mismatched versions")
def test_scheduler_that_cannot_greet_this_version(tmp_path, monkeypatch):
    async def greet(self):
        raise TypeError("identity() got an unexpected keyword argument")

    with Cluster(tmp_path, with_version("distributed", "1.0")) as cluster, monkeypatch.context() as patch:
        patch.setattr(distributed.Client, "_update_scheduler_info", greet)
        message = refusal(f"distance -s a b --scheduler {cluster.address}")
    assert f"has distributed 1.0, and this machine has {distributed.__version__}" in message


def test_worker_without_seqcmp(started):
    started.add_workers(1, NO_SEQCMP)
    try:
        assert "has no seqcmp" in refusal(f"distance -s a b --scheduler {started.address}")
    finally:
        started.stop_worker(started.workers[-1])


def test_workers_of_another_version(cluster, monkeypatch):
    monkeypatch.setattr("seqcmp.__version__", "0.0.0")
    assert "install the same version" in refusal(f"distance -s a b --scheduler {cluster.address}")


def test_result_that_takes_longer_to_fetch_than_a_poll(cluster, monkeypatch):
    monkeypatch.setattr("seqcmp.batch.connection._POLL", 0.0001)
    assert ids(run(cluster.address, Echo(), pairing(2, 2))) == crossed(2, 2)


def test_scheduler_that_falls_silent(cluster, monkeypatch):
    with connect(cluster.address) as connection:
        monkeypatch.setattr("seqcmp.batch.connection._SILENCE", 0.1)
        cluster.scheduler.send_signal(signal.SIGSTOP)
        try:
            with pytest.raises(SeqcmpError, match="lost the scheduler"):
                connection.await_workers(1)
        finally:
            cluster.scheduler.send_signal(signal.SIGCONT)


def test_workers_all_lost_and_then_none(cluster, monkeypatch):
    monkeypatch.setattr("seqcmp.batch.connection._NEXT_WORKER", 0.1)
    monkeypatch.setattr("seqcmp.batch.connection._FIRST_WORKER", 0.1)
    results = run(cluster.address, Echo(cells=1), pairing(20, 20))
    next(results)
    for worker in list(cluster.workers):
        cluster.stop_worker(worker)
    with pytest.warns(SeqcmpWarning, match="every worker"), pytest.raises(SeqcmpError, match="has no workers"):
        list(results)
    assert "has no workers" in refusal(f"distance -s a b --scheduler {cluster.address}")


def test_scheduler_lost_mid_run(tmp_path):
    with Cluster(tmp_path) as cluster:
        cluster.add_workers(1)
        results = run(cluster.address, Echo(cells=1), pairing(20, 20))
        next(results)
        cluster.client.close()
        cluster.scheduler.kill()
        with pytest.raises(SeqcmpError, match="lost the scheduler"):
            list(results)


@pytest.mark.parametrize("listens", [False, True])
def test_unreachable_scheduler(listens, monkeypatch):
    monkeypatch.setattr("seqcmp.batch.connection._CONNECTING", 0.2)
    with socket.socket() as port:
        port.bind(("127.0.0.1", 0))
        if listens:
            port.listen()
        message = refusal(f"distance -s a b --scheduler tcp://127.0.0.1:{port.getsockname()[1]}")
    assert "cannot reach a Dask scheduler" in message


@pytest.mark.parametrize("address", ["''", "8786"])
def test_address_with_no_port(address):
    assert "write HOST:PORT" in refusal(f"distance -s a b --scheduler {address}")


def test_missing_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.warns(SeqcmpWarning, match="--threads has no effect"):
        assert "seqcmp[cluster]" in refusal("distance -s a b --threads 2 --scheduler nowhere")
