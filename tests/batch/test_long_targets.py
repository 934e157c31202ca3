"""Many queries in long targets: one index for all blocks, the same bytes however they are cut, and mapping quality."""

import pickle
import random
import tracemalloc
from functools import partial

import pytest
from command import output, process
from pairs import mutated, random_letters
from placements import genome, reads_of, reverse_complement, substituted, write
from tasks import align_task

import seqcmp
from seqcmp.batch import chunked_input
from seqcmp.compare import long_targets
from seqcmp.compare.align import AlignComparer
from seqcmp.compare.requests import ScoringRequest
from seqcmp.compare.schemes import scheme_of
from seqcmp.compare.target_cache import TargetCache
from seqcmp.engines.alignment.catalog import ALIGNMENT
from seqcmp.engines.lanes.needs import LANE_MEMORY
from seqcmp.engines.many import ManyAlignments
from seqcmp.engines.seeds import needs, placing, target, windows
from seqcmp.model.alignment import AlignModel
from seqcmp.model.alphabet import Alphabet
from seqcmp.model.block import Block
from seqcmp.model.encoding import Encoder
from seqcmp.model.ends import MODES
from seqcmp.model.errors import giving_advice
from seqcmp.model.record import Record
from seqcmp.model.resources import Resources
from seqcmp.output.formats import lone_hits

READS = "align semiglobal a.fa b.fa --strand both"

pytestmark = pytest.mark.filterwarnings("ignore::seqcmp.SeqcmpWarning")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(needs, "FEWEST_CELLS", 1 << 22)  # so that small targets are indexed


@pytest.fixture
def indexed(monkeypatch):
    """The length of each target that is indexed."""
    lengths, build = [], target.WordIndex
    monkeypatch.setattr(target, "WordIndex", lambda codes, *rest: lengths.append(len(codes) - 1) or build(codes, *rest))
    return lengths


def write_reads_of_two_targets():
    first, second = genome(1, 30_000), genome(2, 20_000)
    second = second[:5000] + mutated(random.Random(1), first[:8000], 0.005)[:7000] + second[12_000:]
    reads = [*reads_of(first, 60), *reads_of(second, 40), "N" * 150, genome(3, 150)]
    random.Random(2).shuffle(reads)
    write([substituted(read, [40], "N") if at % 9 == 0 else read for at, read in enumerate(reads)], [first, second])


def qualities(options=""):
    return [int(line.split("\t")[11]) for line in output(f"{READS} --format paf {options}").splitlines()]


@pytest.mark.parametrize("options", ["-t 1", "-t 2", "-t 2 --top 1", "-t 1 --min-score 600"])
def test_each_target_is_indexed_once(options, indexed, monkeypatch):
    monkeypatch.setattr(long_targets, "_FILTERED_LETTERS", 2000)
    monkeypatch.setattr(chunked_input, "_CHUNK_WEIGHT", 10_000)
    write_reads_of_two_targets()
    output(f"{READS} --format tsv {options}")
    assert sorted(indexed) == [20_000, 30_000]


def test_the_python_functions_use_the_filter(indexed):
    text = genome(1, 200_000)
    reads = reads_of(text, 30)
    hits = seqcmp.search(reads, [genome(2), text], top=1, strand="both")
    assert [(hit.target, hit.alignment.algorithm) for hit in hits] == [(1, "seed-filter")] * 30
    alone = seqcmp.align(reads[1], text, "local", strand="both")
    assert (alone.algorithm, alone.strand, alone.cigar) == ("seed-filter", "-", hits[1].alignment.cigar)
    assert sorted(indexed) == [12_000, 200_000, 200_000]


@pytest.mark.parametrize(
    "options",
    [
        "--format sam",
        "--format sam --top 1",
        "--format sam --min-score 700",
        "--format sam --top 1 --algo seeded --a-range 3-140",
        "--format paf --top 1 --ambiguous skip",
        "--format tsv --top 2 --min-score 500",
    ],
)
def test_the_bytes_do_not_depend_on_blocks_threads_or_shards(options, monkeypatch):
    write_reads_of_two_targets()
    whole = output(f"{READS} {options} -t 1")
    assert "".join(output(f"{READS} {options} --shard {number}/3") for number in (1, 2, 3)) == whole
    monkeypatch.setattr(lone_hits, "_FEWEST", 10**9)
    assert output(f"{READS} {options} -t 1") == whole
    monkeypatch.setattr(long_targets, "_FILTERED_LETTERS", 900)
    assert output(f"{READS} {options} -t 2") == whole


@pytest.mark.parametrize("size", [400, 30_000])
def test_targets_held_apart_go_only_to_an_engine_that_sees_them(size):
    """`auto` prefers simd for the shorter target, which is indexed only for the sake of a runner-up."""
    text, resources = genome(1, 30_000)[:size], Resources()
    model = AlignModel("semiglobal", MODES["semiglobal"], scheme_of(ScoringRequest(), Encoder(Alphabet.DNA)))
    aligner, block = AlignComparer(model, margin=27), Block.crossed([Record("a", text[200:300])], [Record("b", text)])
    placements = aligner.routing.placements(block, resources, partial(aligner.block_settings, resources=resources))
    assert placements.is_held_apart.all()
    engine, found = ALIGNMENT.solve_many(placements)
    assert (engine.name, found.values.tolist()) == ("seed-filter", [500 * model.scheme.scale])
    assert ALIGNMENT.solve_many(placements, "simd") is None
    assert ALIGNMENT.solve_many(ManyAlignments(placements.pairs, placements.settings), "seed-filter") is None


def test_a_worker_is_sent_no_index():
    cache, record = TargetCache(), Record("b", genome(1))
    cache.targets([record], Encoder(Alphabet.DNA), 1 << 30)
    assert record in cache
    assert pickle.dumps(cache) == pickle.dumps(TargetCache())


def test_targets_that_only_pass_are_not_kept():
    cache, records = TargetCache(), [Record("b", "ACGT" * 500_000) for _ in range(8)]
    for record in records:
        cache.targets([record], Encoder(Alphabet.DNA), 1 << 30)
    assert [record in cache for record in records] == [False] * 5 + [True] * 3


@pytest.mark.parametrize("is_present", [True, False])
def test_memory_stays_within_the_estimate(is_present, monkeypatch):
    """The query that is absent is swept for, in parts."""
    for module in needs, windows:
        monkeypatch.setattr(module, "PART_LETTERS", 100_000)
    text = genome(1, 3_000_000)
    task = align_task(text[5000:5100] if is_present else genome(2, 100), text, "local", max_memory=24 << 20)
    ALIGNMENT.solve(task)  # loads the modules
    tracemalloc.start()
    engine, _ = ALIGNMENT.solve(task)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert engine.name == "seed-filter"
    assert peak < engine.estimate(task) + LANE_MEMORY * is_present


@pytest.mark.parametrize("ticks", [0, 3])
def test_the_filter_can_be_stopped(ticks):
    """While it indexes, and while it sweeps."""
    fractions = []

    def listener(fraction):
        fractions.append(fraction)
        if len(fractions) > ticks:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        ALIGNMENT.solve(align_task(genome(2, 2000), genome(1, 2_200_000), "local", listener=listener), "seed-filter")
    assert all(0 <= fraction <= 1 for fraction in fractions)


@pytest.mark.parametrize("where", ["apart", "reversed", "beside", "in another target"])
def test_quality_is_twenty_for_each_mismatch_of_lead(where):
    rng = random.Random(4)
    reads, own, rivals = [random_letters(rng, 150) for _ in range(5)], "", ""
    for lead, read in enumerate(reads):
        rival = substituted(read, range(20, 20 + 25 * lead, 25))
        own += random_letters(rng, 2500) + read + rival * (where == "beside")
        rivals += random_letters(rng, 2500) + (reverse_complement(rival) if where == "reversed" else rival)
    write(reads, {"beside": [own], "in another target": [own, rivals]}.get(where, [own + rivals]))
    assert qualities("--top 1") == [0, 20, 40, 60, 60]


@pytest.mark.parametrize("options", ["", "--circular", "--algo simd", "--algo gotoh --top 1"])
@pytest.mark.parametrize("spacer", [20, 1500])
def test_quality_sees_a_second_copy_in_any_target_by_any_engine(options, spacer):
    rng = random.Random(8)
    twice, turned, once = (random_letters(rng, 100) for _ in range(3))
    parts = [twice, turned, once, twice, reverse_complement(turned)]
    write([twice, turned, once], ["".join(random_letters(rng, spacer) + part for part in parts)])
    assert qualities(options) == [0, 0, 60]


def test_a_read_across_the_origin_is_not_its_own_rival():
    circle = genome(1, 3000)
    write([circle[-5:] + circle[:145], circle[-145:] + circle[:5], circle[-75:] + circle[:75]], [circle])
    assert qualities("--circular") == [60] * 3


@pytest.mark.parametrize("unit", ["A", "CA", "GATTACAGGCTTAACGTCCATGA"])
@pytest.mark.parametrize("size", [200, 30_000])
def test_a_read_within_a_tandem_array_has_no_quality(unit, size):
    array = (unit * size)[:size]
    write([array[:150], genome(5)[-80:] + array[:70]], [genome(5) + array + genome(6)])
    assert qualities() == [0, 60]


def test_a_run_that_sweeps_much_says_so_once(monkeypatch, recwarn):
    monkeypatch.setattr(placing, "_SLOW_CELLS", 10**8)
    monkeypatch.setattr(long_targets, "_FILTERED_LETTERS", 2000)
    text = genome(1, 30_000)
    for reads, options, count in (text, "", 0), (genome(2), "", 1), (genome(2), "--min-score 650", 0):
        write(reads_of(reads, 40), [text])
        recwarn.clear()
        with giving_advice():
            output(f"{READS} --format tsv -t 1 {options}")
        assert sum("--algo seeded" in str(each.message) for each in recwarn) == count


def test_the_heuristic_is_labelled_and_leaves_an_absent_read_unmapped():
    write([genome(1)[100:250], "ACGTN" * 20], [genome(1)])
    assert b"seeded (a heuristic" in process(f"{READS} --algo seeded").stdout
    lines = output(f"{READS} --algo seeded --format sam").splitlines()[-2:]
    assert [line.split("\t")[1:4] for line in lines] == [["0", "b0", "101"], ["4", "*", "0"]]
