"""`seqcmp find`: its answers, its text, BED and SAM, and how it streams."""

import random
import subprocess

import pytest
from click.testing import CliRunner
from command import output, process, refusal, results
from occurrences import reverse_complement
from pairs import mutated, random_letters
from programs import needs

from seqcmp.cli.main import main

PRIMER = "TCCCCAGCGACAACTCCGAA"
# The primer at 31, with a mismatch at 81, and reversed with a mismatch at its 3' end at 131.
TARGET = (
    "GGGCGGACCACGTTCGAAGTATTCGTCGGGTCCCCAGCGACAACTCCGAATTTGACAGTAGGCGAGATTGCTTATTGGCTTCCCCAGCGAAAACTCCGAA"
    "TCTCACATTAGCACAGAACAGGTACGCGCGGTCGGAGTTGTCGCTGGGGA" + "N" * 30
)
ACROSS = "TAGAATAATCAAGCCAAGTG"
CIRCLE = ACROSS[12:] + TARGET[:100] + ACROSS[:12]


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "t.fa").write_text(f">t\n{TARGET}\n")
    (tmp_path / "circle.fa").write_text(f">circle\n{CIRCLE}\n")
    (tmp_path / "circle.gb").write_text(
        f"LOCUS       circle {len(CIRCLE):>21} bp    DNA     circular SYN 01-JAN-2000\n"
        f"ORIGIN\n        1 {CIRCLE[:60]}\n       61 {CIRCLE[60:]}\n//\n"
    )
    (tmp_path / "p.tsv").write_text(f"name\tsequence\nprimer\t{PRIMER}\nabsent\t{'ACGGT' * 4}\n")
    return tmp_path


def picked(line, *names):
    return [tuple(result[name] for name in names) for result in results(f"find {line}")]


def run(*command):
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert done.stderr == ""
    return done.stdout


@pytest.mark.parametrize(
    ("line", "sites"),
    [
        (f"asis:{PRIMER} t.fa", [("+", 31, 50, 0)]),
        (f"asis:{PRIMER} t.fa --mismatches 2", [("+", 31, 50, 0), ("+", 81, 100, 1), ("-", 131, 150, 1)]),
        (f"asis:{PRIMER} t.fa --edits 3 --strand reverse", [("-", 131, 150, 1)]),
        (f"asis:{PRIMER} t.fa --mismatches 2 --b-range 32-100", [("+", 81, 100, 1)]),
        ("asis:TCCCCAGCACAACTCCGAA t.fa --edits 1 --strand forward", [("+", 31, 50, 1)]),
        ("-s CCGYAATCNACGAT ATTCCCGTAATCTACGATTAAGTC", [("+", 5, 18, 0)]),
        ("-s CAGC TTCAGCAGCAGCTT --strand forward", [("+", 3, 6, 0), ("+", 6, 9, 0), ("+", 9, 12, 0)]),
        ("-s GGATCC TTGGATCCAAACGGATCCTA", [("+", 3, 8, 0), ("-", 3, 8, 0), ("+", 13, 18, 0), ("-", 13, 18, 0)]),
        ("-s AANCC AARCCTTAANCCTT --strand forward", [("+", 1, 5, 0), ("+", 8, 12, 0)]),
        ("-s AARCC AARCCTAANCCTAASCC --strand forward --alphabet dna", [("+", 1, 5, 0)]),
        ("-s GAUUACA ccgattacacc", [("+", 3, 9, 0)]),
        ("-s HGXKB MHGAKDLHGKKNHGAKE", [("+", 2, 6, 0), ("+", 8, 12, 0)]),
        ("-s Née 'née, NÉE' -i", [("+", 1, 3, 0), ("+", 6, 8, 0)]),
        (f"asis:{ACROSS} circle.fa --no-warnings", []),
        (f"asis:{ACROSS} circle.fa --circular", [("+", 109, 128, 0)]),
        (f"asis:{reverse_complement(ACROSS)} circle.gb --edits 2", [("-", 109, 128, 0)]),
        ("-s ACGACGACG ACG --circular --no-warnings", []),
    ],
)
def test_sites(line, sites):
    assert picked(line, "strand", "b_start", "b_end", "distance") == sites


def test_the_cigar_runs_along_the_target_and_matched_along_the_pattern():
    assert output("find p.tsv t.fa --edits 1 --format tsv").splitlines() == [
        "a\tb\tstrand\tb_start\tb_end\tdistance\tcigar\tmatched",
        f"primer\tt\t+\t31\t50\t0\t20=\t{PRIMER}",
        "primer\tt\t+\t81\t100\t1\t10=1X9=\tTCCCCAGCGAAAACTCCGAA",
        f"primer\tt\t-\t131\t150\t1\t1X19=\t{PRIMER[:-1]}C",
    ]


@pytest.mark.parametrize("position", [0, 1, 2, 17, 18, 19])
def test_a_mismatch_near_an_end_is_not_turned_into_a_gap(position):
    for letter in set("ACGT") - {PRIMER[position]}:
        site = PRIMER[:position] + letter + PRIMER[position + 1 :]
        assert picked(f"-s {PRIMER} GG{site}GG --edits 2", "b_start", "matched") == [(3, site)]


def test_text_marks_differences_and_says_when_there_is_no_site():
    assert output("find p.tsv t.fa --mismatches 1").splitlines() == [
        "Pattern     primer  20 bp",
        "Sites       3 within 1 mismatch: 1 exact, 2 with 1 mismatch",
        "",
        "target  strand  start  end  mismatches  5'-TCCCCAGCGACAACTCCGAA-3'",
        "t            +     31   50           0     ....................",
        "t            +     81  100           1     ..........A.........",
        "t            -    131  150           1     ...................C     differs at the 3' end",
        "",
        "Pattern     absent  20 bp",
        "Sites       no site within 1 mismatch on either strand",
    ]


def test_text_counts_the_targets_that_have_a_site(files):
    (files / "t.fa").write_text(f">twice\n{PRIMER * 2}\n>once\n{TARGET}\n>never\n{'GATC' * 9}\n")
    lines = output("find p.tsv t.fa").splitlines()
    assert [line[12:] for line in lines if line.startswith("Targets")] == ["2 of 3 with a site", "0 of 3 with a site"]


def test_text_keeps_columns_in_line_round_gaps():
    longer, shorter = PRIMER[:7] + "T" + PRIMER[7:], PRIMER[:17] + PRIMER[18:]
    lines = output(f"find -s {PRIMER} GG{longer}GG{reverse_complement(shorter)}GG --edits 1").splitlines()
    assert [line[line.index("5'") if "5'" in line else 35 :] for line in lines[3:]] == [
        "5'-TCCCCAG-CGACAACTCCGAA-3'",
        "   .......T.............",
        "   ....... ..........-..     differs at base 3 from the 3' end",
    ]


def test_a_narrow_terminal_gets_alignments():
    assert output(f"find asis:{PRIMER} t.fa --mismatches 1 --strand reverse --width 58").splitlines()[3:] == [
        "t  131-150, strand -, 1 mismatch, differs at the 3' end",
        f"a   1 {PRIMER} 20",
        f"t 150 {PRIMER[:-1]}C 131",
        "                         ^",
    ]


def test_colour_falls_on_the_differences_alone():
    lines = output(f"find asis:{PRIMER} t.fa --mismatches 1 --color always").splitlines()[4:]
    assert ["\x1b" in line for line in lines] == [False, True, True]
    assert "..........\x1b[" in lines[1]


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("asis:ACGTAC t.fa --mismatches 6", "--mismatches 6 would match everything, since the pattern a has only 6 "),
        ("asis:ANNNGG t.fa --edits 3", "only 3 letters other than N"),
        ("asis:NNNN t.fa", "is all N"),
        ("-s '' abc", "empty"),
        ("p.tsv t.fa --edits 1 --mismatches 0", "cannot be used together"),
        ("p.tsv t.fa --circular --b-range 1-50", "cannot be used together"),
        ("-s MKVL MKVLE --strand both", "needs nucleotides"),
        ("-s MKVL MKVLE --format sam", "use --format bed"),
        ("p.tsv t.fa --max-memory 1K --algo simd", "--max-memory"),
    ],
)
def test_refusals(line, words):
    assert words in refusal(f"find {line}")


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("asis:ACGTACGG t.fa --mismatches 2", "chance"),
        ("t.fa p.tsv", "patterns first"),
        ("asis:GATC t.fa", ""),
        (f"asis:{ACROSS} circle.fa --edits 2", "give --circular"),
        (f"asis:{ACROSS} circle.gb", ""),
        ("asis:AAGC circle.fa", ""),
    ],
)
def test_advice(line, words):
    done = process(f"find {line}", text=True)
    assert done.returncode == 0
    assert words in done.stderr if words else done.stderr == ""


@pytest.mark.parametrize("name", ["bed", "sam"])
def test_other_tools_would_misplace_the_sites_of_a_gapped_target(files, name):
    (files / "t.fa").write_text(f">t\nAC--{TARGET}\n")
    assert "t has gap characters" in process(f"find p.tsv t.fa --format {name}", text=True).stderr


def test_every_engine_is_timed():
    timings = results("find p.tsv t.fa --edits 1 --algo all")
    assert [(each["algorithm"], each["sites"]) for each in timings] == [("simd", 3), ("pigeonhole", 3), ("sellers", 3)]


def test_auto_indexes_many_patterns_whose_pieces_are_rare(files):
    rng = random.Random(1)
    patterns = [PRIMER, *(random_letters(rng, 20) for _ in range(2000))]
    (files / "many.fa").write_text("".join(f">p{number}\n{each}\n" for number, each in enumerate(patterns)))
    for line, engine in [("many.fa", "pigeonhole"), ("many.fa --edits 3", "simd"), ("p.tsv", "simd")]:
        assert set(picked(f"{line} t.fa", "algorithm")) == {(engine,)}


@needs("bedtools")
def test_bedtools_gives_back_the_letters(files):
    output("find p.tsv t.fa --edits 2 --format bed -o sites.bed")
    output(f"find asis:{ACROSS} circle.fa --circular --format bed -o across.bed")
    assert (files / "across.bed").read_text() == "circle\t108\t120\ta\t0\t+\ncircle\t0\t8\ta\t0\t+\n"

    def letters(fasta, bed):
        command = "bedtools", "getfasta", "-s", "-tab", "-fi", fasta, "-bed", bed
        return subprocess.check_output(command, text=True).split()[1::2]

    assert letters("t.fa", "sites.bed") == [each for (each,) in picked("p.tsv t.fa --edits 2", "matched")]
    assert "".join(letters("circle.fa", "across.bed")) == ACROSS


@pytest.mark.parametrize("name", ["#1", "track7"])
def test_bed_refuses_a_target_that_would_be_skipped_as_a_header(files, name):
    (files / "t.fa").write_text(f">{name}\n{TARGET}\n")
    assert f"BED cannot hold the id {name!r}" in refusal("find p.tsv t.fa --format bed")


def test_sam_has_one_primary_line_for_each_pattern():
    lines = [line.split("\t") for line in output("find p.tsv t.fa --edits 2 --format sam").splitlines()[3:]]
    assert [(*line[:6], line[9]) for line in lines] == [
        ("primer", "0", "t", "31", "20", "20=", PRIMER),
        ("primer", "256", "t", "81", "0", "10=1X9=", PRIMER),
        ("primer", "272", "t", "131", "0", "1X19=", reverse_complement(PRIMER)),
        ("absent", "4", "*", "0", "0", "*", "ACGGT" * 4),
    ]
    assert output("find -s GGATCC TTGGATCCAA --format sam").splitlines()[3].split("\t")[4] == "0"


@needs("samtools")
def test_samtools_agrees_with_the_tags_and_reads_a_circle():
    output("find asis:TCCCYAGCACAACTCNGAA t.fa --edits 2 --format sam -o sites.sam")
    lines = run("samtools", "calmd", "sites.sam", "t.fa").splitlines()
    assert [line.split("\t")[11:13] for line in lines if line[0] != "@"][:1] == [["NM:i:3", "ZD:i:1"]]
    output(f"find asis:{ACROSS} circle.gb --format sam -o across.sam")
    run("samtools", "sort", "-o", "across.bam", "across.sam")
    run("samtools", "index", "across.bam")
    assert "LN:120\tTP:circular" in run("samtools", "view", "-H", "across.bam")
    assert run("samtools", "view", "across.bam", "circle:115-120").split("\t")[3:6] == ["109", "20", "20="]


@pytest.fixture
def many_targets(files):
    rng = random.Random(2)
    patterns = [random_letters(rng, length) for length in (14, 20, 31, 25)]
    copies = [*patterns[:3], *map(reverse_complement, patterns[:3])]
    targets = [
        "".join(mutated(rng, rng.choice(copies), 0.05) + random_letters(rng, rng.randrange(9)) for _ in range(count))
        for count in (1, 3, 60, 1, 1, 2, 20, 1)
    ]
    (files / "a.fa").write_text("".join(f">p{number}\n{each}\n" for number, each in enumerate(patterns)))
    (files / "b.fa").write_text("".join(f">t{number}\n{each[9:]}{each[:9]}\n" for number, each in enumerate(targets)))


@pytest.mark.parametrize("options", ["--mismatches 2", "--edits 2 --circular"])
@pytest.mark.parametrize("name", ["text", "tsv", "json", "bed", "sam"])
def test_blocks_threads_shards_and_temporary_files_do_not_show(many_targets, monkeypatch, name, options):
    line = f"find a.fa b.fa {options} --format {name} --no-warnings"
    whole = output(f"{line} --threads 1")
    assert whole.count("\n") > 40
    monkeypatch.setattr("seqcmp.batch.chunked_input._CHUNK_WEIGHT", 300)
    monkeypatch.setattr("seqcmp.batch.chunked_input._CHUNKS_IN_MEMORY", 1)
    monkeypatch.setattr("seqcmp.compare.find.SiteFinder.block_letters", lambda self, patterns: 150)
    monkeypatch.setattr("seqcmp.output.find.by_pattern._LETTERS_HELD", 3000)
    assert output(f"{line} --threads 3") == whole
    for total in 2, 7:
        parts = [output(f"{line} --shard {number}/{total}") for number in range(1, total + 1)]
        assert "".join(parts) == whole
        assert all(parts[:2])


def test_sites_are_written_before_the_targets_end(files):
    """The fault lies beyond what is read ahead."""
    (files / "reads.fa").write_text("".join(f">r{number}\n{TARGET}\n" for number in range(60_000)) + ">bad\nAC$T\n")
    done = CliRunner().invoke(main, ["find", "p.tsv", "reads.fa", "--format", "bed"], standalone_mode=False)
    assert "reads.fa, line 120002" in str(done.exception)
    assert done.stdout.count("\t30\t50\tprimer\t0\t+\n") > 10_000
