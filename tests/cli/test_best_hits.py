"""`--top`, `--min-score` and runs on many pairs, against the plain engine on every pair."""

import random
import tracemalloc
from itertools import groupby

import pytest
from command import output, refusal, results
from pairs import DNA, PROTEIN, mutated, random_letters

from seqcmp.batch import chunked_input
from seqcmp.compare.align import AlignComparer
from seqcmp.engines.lanes import blocks
from seqcmp.model.errors import SeqcmpWarning

pytestmark = pytest.mark.filterwarnings("ignore:.*(other strand|by chance)")

MAPPER = "--match 2 --mismatch -4 --gap-open 6 --gap-extend 2"
MODES = ["global", "local", "semiglobal", "overlap"]


def write(path, texts):
    path.write_text("".join(f">{path.stem}{index}\n{text}\n" for index, text in enumerate(texts)))


def family(rng, founders, count, letters):
    return [mutated(rng, rng.choice(founders), rng.choice((0, 0, 0.1, 0.4)), letters) for _ in range(count)]


@pytest.fixture(autouse=True)
def inputs(tmp_path, monkeypatch):
    """Queries q.fa and targets t.fa, with many ties and some hits on the reverse strand, and mates m.fa of t.fa."""
    monkeypatch.chdir(tmp_path)
    rng = random.Random(7)
    founders = [random_letters(rng, length, DNA) for length in (20, 35, 50)]
    founders.append(founders[1].translate(str.maketrans("ACGT", "TGCA"))[::-1])
    targets = family(rng, founders, 45, DNA)
    write(tmp_path / "q.fa", [*founders[:2], "CCCC", founders[2]])
    write(tmp_path / "t.fa", targets)
    write(tmp_path / "m.fa", [mutated(rng, text, 0.1, DNA) for text in targets])


@pytest.fixture
def small_pieces(monkeypatch):
    """Many chunks, most of them on disk, and several blocks to a chunk."""
    monkeypatch.setattr(chunked_input, "_CHUNK_WEIGHT", 250)
    monkeypatch.setattr(AlignComparer, "block_cells", lambda self, shape: 50_000)


def plainly(line):
    return [{**row, "algorithm": "simd"} for row in results(f"{line} --algo gotoh -t 1")]


def best(rows, top):
    groups = (list(group) for _, group in groupby(rows, lambda row: row["a"]))
    return [row for group in groups for row in sorted(group, key=lambda row: -row["score"])[:top]]


def test_the_closest_globins():
    rows = results("align local examples/hbb_human.fa examples/globins.fa --top 3")
    assert rows == best(plainly("align local examples/hbb_human.fa examples/globins.fa"), 3)
    assert (rows[0]["b"], rows[0]["score"], rows[0]["cigar"]) == ("HBB_HUMAN", 775, "146=")


@pytest.mark.parametrize("options", ["", f"{MAPPER} --strand both", "--strand reverse --score-only"])
@pytest.mark.parametrize("mode", MODES)
def test_the_best_hits_come_first_and_ties_in_input_order(mode, options):
    line = f"align {mode} q.fa t.fa {options}"
    every = plainly(line)
    cut = sorted(row["score"] for row in every)[-20]
    kept = [row for row in every if row["score"] >= cut]
    assert results(f"{line} --top 4") == best(every, 4)
    assert results(f"{line} --min-score {cut}") == kept
    assert results(f"{line} --min-score {cut} --top 9") == best(kept, 9)


def test_proteins_on_every_instruction_set(tmp_path, instruction_set):
    rng = random.Random(3)
    founders = [random_letters(rng, length, PROTEIN) for length in (30, 90)]
    write(tmp_path / "q.fa", founders)
    write(tmp_path / "t.fa", family(rng, founders, 70, PROTEIN))
    assert results("align local q.fa t.fa --top 99") == best(plainly("align local q.fa t.fa"), 99)


def test_only_the_hits_are_traced(monkeypatch):
    traced, align_pairs = [], blocks.align_pairs

    def counted(task, in_a, in_b, is_traced):
        traced.append(len(in_b) * is_traced)
        return align_pairs(task, in_a, in_b, is_traced)

    monkeypatch.setattr(blocks, "align_pairs", counted)
    assert len(results("align local q.fa t.fa --top 2")) == sum(traced) == 8


@pytest.mark.parametrize(
    "line",
    [
        "q.fa t.fa --top 3 --format tsv",
        "q.fa t.fa --top 3 --score-only --format tsv",
        "q.fa t.fa --min-score 120 --format json",
        "q.fa t.fa --min-score 120 --format sam",
        "q.fa t.fa --min-score 120 --top 2 --format sam",
        "q.fa --top 1 --score-only --format json",
        "t.fa m.fa --paired --format tsv",
        "t.fa m.fa --paired --min-score 120 --score-only --format tsv",
    ],
)
def test_chunks_threads_and_shards_change_no_byte(line, request):
    whole = output(f"align local {line} -t 1")
    request.getfixturevalue("small_pieces")
    assert output(f"align local {line} -t 1") == whole
    assert output(f"align local {line} -t 3") == whole
    assert "".join(output(f"align local {line} --shard {part}/3") for part in (1, 2, 3)) == whole


@pytest.mark.parametrize("options", ["", "--score-only", f"{MAPPER} --strand both --a-range 2-9 --b-range 3-10"])
@pytest.mark.parametrize("pairs", ["t.fa m.fa --paired", "t.fa m.fa --b-id m1"])
@pytest.mark.parametrize("mode", MODES)
def test_bulk_lines_are_those_of_one_pair_at_a_time(mode, pairs, options):
    line = f"align {mode} {pairs} {options} --format tsv"
    assert output(line) == output(f"{line} --algo gotoh").replace("\tgotoh\t", "\tsimd\t")


@pytest.mark.parametrize("options", ["", "--strand both", "--min-score 100.5", "--top 40"])
def test_a_table_of_scores_is_the_same_in_bulk(options):
    line = f"align global q.fa t.fa --score-only {options}"
    assert output(line) == output(f"{line} --algo gotoh")


@pytest.mark.filterwarnings("ignore:.*is empty")
def test_odd_ids_and_empty_alignments_in_bulk(tmp_path):
    (tmp_path / "odd.fa").write_text(">a\\b\nAAAA\n>é\x1b\nCCCC\n>none\n\n" + "".join(f">{n}\nAC\n" for n in range(9)))
    line = "align local odd.fa --format tsv"
    assert output(line) == output(f"{line} --algo gotoh").replace("\tgotoh\t", "\tsimd\t")
    assert "\tNA\tNA\t" in output(line)
    assert output("align local odd.fa --score-only").splitlines()[1:2] == ["a\\b    é\\x1b      0"]


def test_a_long_pair_among_short_ones_keeps_its_place_and_its_engine(tmp_path):
    rng = random.Random(1)
    texts = [random_letters(rng, 2100 if index == 40 else 30, DNA) for index in range(80)]
    write(tmp_path / "l.fa", texts)
    for options in "--format tsv", "--format tsv --score-only":
        lines = output(f"align global l.fa l.fa --paired {options}").splitlines()
        alone = [output(f"align global l.fa --a-id l{n} --b-id l{n} {options}").splitlines()[1] for n in (39, 40, 41)]
        assert lines[40:43] == alone


def test_within_one_file_each_record_meets_all_the_others():
    every = [row for row in plainly("align global q.fa q.fa") if row["a"] != row["b"]]
    assert results("align global q.fa --top 2") == best(every, 2)


def test_sam_lists_a_query_below_the_minimum_as_unmapped():
    for search in "--min-score 90", "--min-score 90 --top 1":
        lines = [line.split("\t") for line in output(f"align local q.fa t.fa {search} --format sam").splitlines()]
        primary = [(line[0], line[1]) for line in lines if line[0][0] != "@" and line[1] != "256"]
        assert primary == [("q0", "0"), ("q1", "0"), ("q2", "4"), ("q3", "0")]


def test_gap_costs_that_no_lane_serves():
    line = "align local q.fa m.fa --a-id q0 --gap-log 2"
    assert results(f"{line} --top 3") == best(results(line), 3)


def test_a_minimum_is_exact_and_applies_to_one_pair():
    line = "align global -s AAA AAA --match 0.1 --mismatch -1 --score-only --min-score"
    assert (output(f"{line} 0.3"), output(f"{line} 0.3001")) == ("0.3\n", "")
    assert "--min-score" in refusal(f"{line} high")


def test_top_with_paired_is_not_silently_ignored():
    with pytest.warns(SeqcmpWarning, match="--top has no effect"):
        assert len(results("align global t.fa m.fa --paired --top 1")) == 45


@pytest.mark.parametrize("line", ["q.fa big.fa --top 1", "big.fa big.fa --paired --format tsv"])
def test_memory_does_not_follow_the_input(line, tmp_path, monkeypatch):
    monkeypatch.setattr(chunked_input, "_CHUNK_WEIGHT", 200_000)
    text, peaks = random_letters(random.Random(0), 1000, DNA), []
    for count in 3000, 7000:
        write(tmp_path / "big.fa", [text] * count)
        tracemalloc.start()
        output(f"align global {line} --score-only -t 1 -o out")
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] - peaks[0] < 2_000_000  # half of the letters added to one input
