"""`seqcmp search`."""

import io
import random
import shlex
import subprocess

import pytest
from Bio import SearchIO, SeqIO
from Bio.Seq import reverse_complement, translate
from command import EXAMPLES, output, process, refusal, results
from pairs import PROTEIN, mutated, random_letters
from programs import require

import seqcmp

ALPHA, BETA, CDS, GENE = (f"examples/{name}.fa" for name in ("hba_human", "hbb_human", "hbb_cds", "hbb_gene"))
REGION = "examples/hbb_region.fa.gz"


def letters(path):
    return str(SeqIO.read(EXAMPLES.parent / path, "fasta").seq)


def picked(rows, *names):
    return [tuple(row[name] for name in names) for row in rows]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, path in ("turned_cds", CDS), ("turned_gene", GENE):
        (tmp_path / f"{name}.fa").write_text(f">{name}\n{reverse_complement(letters(path))}\n")
    return tmp_path


def test_the_haemoglobins():
    (hit,) = results(f"search {ALPHA} {BETA}")
    assert (hit["score"], round(hit["bits"]), f"{hit['evalue']:.2e}", hit["frame"]) == (285, 114, "2.54e-38", None)


def test_each_exon_is_a_result():
    assert picked(results(f"search {CDS} {GENE}"), "b_start", "b_end") == [(271, 495), (1345, 1474), (51, 146)]
    assert picked(results(f"search {GENE} {CDS}"), "a_start", "a_end") == [(271, 495), (1345, 1474), (51, 146)]


def test_translation_both_ways_and_on_both_strands():
    names = "a_start", "a_end", "b_start", "b_end", "identities", "strand", "frame"
    assert picked(results(f"search {BETA} {CDS}"), *names) == [(1, 147, 1, 441, 147, "+", 1)]
    assert picked(results(f"search {CDS} {BETA}"), *names) == [(1, 441, 1, 147, 147, "+", 1)]
    assert picked(results(f"search {BETA} turned_cds.fa"), *names) == [(1, 147, 4, 444, 147, "-", -1)]
    assert picked(results(f"search turned_cds.fa {BETA}"), *names) == [(4, 444, 1, 147, 147, "-", -1)]
    assert results(f"search {BETA} turned_cds.fa --strand forward") == []


@pytest.mark.parametrize("target", [GENE, "turned_gene.fa"])
def test_a_range_keeps_the_positions_and_frames_of_the_record(target):
    whole, part = (results(f"search {BETA} {target} {cut}") for cut in ("", "--b-range 30-1590"))
    assert picked(part, "b_start", "b_end", "frame", "aligned_b") == picked(
        whole, "b_start", "b_end", "frame", "aligned_b"
    )


def test_another_genetic_code():
    gene = letters("examples/mt_human.fa")[5903:6503]
    line = f"search asis:{translate(gene, 2)} examples/mt_human.fa"
    (own,), (standard,) = results(f"{line} --genetic-code 2"), results(line)
    assert own["identity"] == 1 > standard["identity"]


def test_short_literals_take_their_own_alphabets():
    assert picked(results(f"search asis:MVHLTPEEKSAVTALW {CDS}"), "b_start", "b_end") == [(1, 48)]
    assert picked(results(f"search -s {letters(CDS)[:60].lower()} {letters(BETA)}"), "b_start", "b_end") == [(1, 20)]
    assert picked(results(f"search asis:VAGVANA {CDS} --a-alphabet protein --evalue 1"), "b_start")[0] == (403,)


def test_no_hit_is_said_in_words():
    line = f"search {CDS} examples/mt_human.fa"
    assert "No hit has an E-value of 0.001 or less" in output(line)
    assert results(line) == []
    assert output(f"{line} --format sam").splitlines()[-1].split("\t")[1] == "4"


def test_what_low_complexity_explains_is_said_too():
    line = f"search asis:{'TG' * 30} {REGION}"
    assert "that low complexity explains" in output(line)
    done = process(f"{line} --format blast6")
    assert (done.stdout, done.returncode) == (b"", 0)
    assert b"--no-bias-correction" in done.stderr
    assert results(f"{line} --no-bias-correction")


@pytest.mark.parametrize("width", [60, 80, 120])
def test_the_table_fits(width):
    text = output(f"search {BETA} examples/globins.fa --evalue 10 --width {width}")
    table = text[text.index("target  ") :].splitlines()
    assert max(map(len, table)) <= width
    assert table[1].startswith("HBB_HUMAN ") and table[1].endswith("━" * 10)
    assert "Hemoglobin beta, human" in table[1 if width > 80 else 2]


def test_translated_rows_count_bases():
    text = output(f"search {BETA} turned_cds.fa --alignments")
    rows = [line.split() for line in text.splitlines() if line.startswith("turned_cds")][1:]
    assert [(row[1], row[3]) for row in rows] == [("444", "265"), ("264", "85"), ("84", "4")]
    assert "".join(row[2] for row in rows) == letters(BETA)


@pytest.mark.parametrize(
    ("program", "query", "target"),
    [
        ("blastp -comp_based_stats 0", ALPHA, BETA),
        ("blastp -comp_based_stats 0 -matrix PAM70", ALPHA, BETA),
        ("blastn -task blastn", CDS, GENE),
        ("blastn -task blastn", CDS, "turned_gene.fa"),
        ("tblastn -comp_based_stats 0 -seg no -sum_stats false", BETA, "turned_gene.fa"),
        ("blastx -comp_based_stats 0 -seg no -sum_stats false", "turned_cds.fa", ALPHA),
    ],
)
def test_blast6_is_that_of_blast(program, query, target):
    require(program.split()[0])
    files = [EXAMPLES.parent / each if each.startswith("examples") else each for each in (query, target)]
    command = [*shlex.split(program), "-query", files[0], "-subject", files[1], "-outfmt", "6", "-evalue", "1e-3"]
    theirs = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    ours = output(f"search {query} {target} --format blast6 {'--matrix PAM70' * ('PAM70' in program)}")
    assert ours
    for mine, other in zip(*([line.split("\t") for line in each.splitlines()] for each in (ours, theirs)), strict=True):
        assert float(mine.pop(10)) == pytest.approx(float(other.pop(10)), rel=0.1, abs=0)
        assert mine == other


def test_biopython_reads_blast6(folder):
    (folder / "two.fa").write_text(f">gene\n{letters(GENE)}\n>turned\n{reverse_complement(letters(GENE))}\n")
    assert [row["b"] for row in results(f"search {CDS} two.fa")] == ["gene", "turned"] * 3
    (query,) = SearchIO.parse(io.StringIO(output(f"search {CDS} two.fa --format blast6")), "blast-tab")
    assert [[hsp.hit_strand for hsp in hit] for hit in query] == [[1] * 3, [-1] * 3]


@pytest.mark.parametrize("name", ["text", "tsv", "blast6"])
def test_nothing_depends_on_how_the_work_is_divided(folder, monkeypatch, name):
    rng = random.Random(1)
    queries = [random_letters(rng, rng.randint(40, 120), PROTEIN) for _ in range(7)]
    targets = [mutated(rng, rng.choice(queries[:5]), 0.5, PROTEIN) for _ in range(60)]
    for file, each in ("q.fa", queries), ("db.fa", targets):
        (folder / file).write_text("".join(f">s{at}\n{text}\n" for at, text in enumerate(each)))
    line = f"--top 6 --evalue 1 --format {name}"
    whole = output(f"search q.fa db.fa {line} --threads 1")
    monkeypatch.setattr("seqcmp.compare.search.comparer._SWEPT_CELLS", 200_000)
    monkeypatch.setattr("seqcmp.batch.chunked_input._CHUNK_WEIGHT", 4000)
    assert output(f"search q.fa db.fa {line} --threads 3") == whole
    assert "".join(output(f"search q.fa db.fa {line} --shard {number}/3") for number in (1, 2, 3)) == whole
    piped = output(f"search q.fa - {line}", (folder / "db.fa").read_bytes())
    assert piped == whole


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (
            f"{CDS} {GENE} --matrix NUC.4.4 --gap-open 10 --gap-extend 0.5",
            "no E-value; give --gap-open 23 --gap-extend 4",
        ),
        (f"{ALPHA} {BETA} --gap-open 6", "grow with their length"),
        (f"{ALPHA} {BETA} --gap-open 40 --gap-extend 0", "grow with their length"),
        (f"{CDS} {GENE} --match 3 --mismatch -1", "a random pair below 0"),
        (f"{CDS} {GENE} --evalue 0", "--evalue is 0"),
        (f"{CDS} {GENE} --evalue nan", "--evalue is nan"),
        (f"{CDS} {GENE} --genetic-code 2", "both are DNA"),
        (f"{BETA} {GENE} --genetic-code 99", "no genetic code 99"),
        (f"{ALPHA} {BETA} --strand reverse", "needs nucleotides"),
        (f"{ALPHA} {BETA} --algo seeded", "only nucleotides"),
        (f"{BETA} {GENE} --format sam", "cannot show"),
        (f"{BETA} {GENE} --alignments --format tsv", "--alignments is for text"),
        ("-s kitten sitting", "read as text"),
    ],
)
def test_refusals(line, message):
    assert message in refusal(f"search {line}")


def test_the_scoring_that_a_refusal_suggests_serves():
    assert len(results(f"search {CDS} {GENE} --matrix NUC.4.4 --gap-open 23 --gap-extend 4")) == 3


def test_python():
    (hit,) = seqcmp.search_database([letters(GENE)[:40], letters(CDS)], letters(BETA))
    query, target, alignment = hit
    assert (query, target, hit.frame, round(hit.bits), hit.evalue < 1e-100) == (1, 0, 1, 305, True)
    assert list(alignment.to_biopython()) == [alignment.aligned_a, alignment.aligned_b] == [letters(BETA)] * 2
    assert seqcmp.search(letters(ALPHA), letters(BETA))[0].evalue is None
