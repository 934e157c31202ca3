"""`align spliced`: beta-globin, many transcripts and contigs, the advice, and each format."""

import random
import subprocess
import warnings
from pathlib import Path
from urllib.parse import unquote

import pytest
from command import output, refusal, results
from genes import planted, reverse_complement
from pairs import mutated, random_letters
from programs import needs

from seqcmp.compare.requests import SpliceRequest
from seqcmp.compare.spliced import SplicedComparer, spliced_scheme
from seqcmp.model.alphabet import Alphabet
from seqcmp.model.record import Record
from seqcmp.model.resources import Resources

pytestmark = pytest.mark.filterwarnings("ignore::seqcmp.SeqcmpWarning")

CDS, LOCUS = "align spliced examples/hbb_cds.fa", "examples/hbb_region.fa.gz"
MANY = "align spliced a.fa b.fa"

_rng = random.Random(1)
ONE, TWO = planted(_rng, [50, 40, 60], [100, 200]), planted(_rng, [70, 30], [90])
TRANSCRIPTS = {
    "sense": "C" * 7 + ONE.rna + "A" * 20,
    "minus": TWO.rna,
    "antisense": reverse_complement(ONE.rna[:20] + "N" + ONE.rna[23:70] + "TT" + ONE.rna[70:]),
    "stranger": random_letters(_rng, 200),
}
CONTIGS = {
    "other": random_letters(_rng, 900),
    "one": "G" * 100 + ONE.genome[100:-100] + "C" * 100,
    "two": reverse_complement(TWO.genome),
}


def write(name, records):
    Path(name).write_text("".join(f">{key}\n{letters}\n" for key, letters in records.items()))


def rows(line):
    return [row.split("\t") for row in output(line).splitlines() if row[0] not in "#@"]


def said(line):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        output(line)
    return [str(each.message) for each in caught]


def shell(line):
    done = subprocess.run(line, shell=True, capture_output=True, text=True, check=True)
    assert done.stderr == ""
    return done.stdout


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write("a.fa", TRANSCRIPTS), write("b.fa", CONTIGS)


@pytest.mark.parametrize(
    ("genome", "start"), [("examples/hbb_gene.fa", 51), (LOCUS, 62187), (f"{LOCUS} --b-range 62000-64000", 62187)]
)
def test_beta_globin(genome, start):
    (found,) = results(f"{CDS} {genome}")
    assert found["exons"] == [[start, start + 91], [start + 222, start + 444], [start + 1295, start + 1423]]
    assert (found["b_start"], found["b_end"], found["cigar"]) == (start, start + 1423, "92=130N223=850N129=")
    assert found["a_exons"] == [[1, 92], [93, 315], [316, 444]]
    assert [found[name] for name in ("identity", "gaps", "length", "a_coverage")] == [1, 0, 444, 1]
    assert (found["direction"], found["signals"], found["significant"]) == ("+", ["GT-AG", "GT-AG"], True)
    assert said(f"{CDS} {genome}") == []


def test_a_range_of_the_transcript():
    (found,) = results(f"{CDS} examples/hbb_gene.fa --a-range 51-150")
    assert (found["a_exons"], found["unaligned"]) == ([[51, 92], [93, 150]], [0, 0])


def test_text_folds_the_introns():
    text = output(f"{CDS} {LOCUS}")
    assert "2   93-315  62409-62631     223    100.0%     850  GT-AG" in text
    assert "Intron of 850: GTGAGTCT...TCCCACAG" in text
    assert text.count("|") == 444 + 1


def test_text_says_what_is_left_and_which_way_the_gene_runs():
    assert "its first 7 letters and its last 20 letters (with poly-A)" in output(f"{MANY} --a-id sense --b-id one")
    assert "on the + strand of B; A is antisense" in output(f"{MANY} --a-id antisense --b-id one")
    text = output(f"{MANY} --a-id minus --b-id two")
    assert "2 exons, on the - strand of B\n" in text
    assert text.index("Exon 2\nminus 100 ") < text.index("Exon 1\nminus  70 ")


def test_an_unrelated_transcript_is_never_shown_as_a_gene():
    line = f"{MANY} --a-id stranger"
    (warning,) = said(line)
    assert "chance" in warning and "stranger" in warning
    assert [each["significant"] for each in results(line)] == [False] * 3
    assert output(line).count("none found") == 3 and "Exon" not in output(line)
    assert rows(f"{line} --format gff3") == rows(f"{line} --format bed") == rows(f"{line} --format paf") == []
    assert [row[:3] for row in rows(f"{line} --format sam")] == [["stranger", "4", "*"]]
    assert said(f"{line} --min-score 5") == said(f"{MANY} --a-id sense") == []


def test_advice():
    assert "give the RNA first" in said("align spliced examples/hbb_gene.fa examples/hbb_cds.fa")[0]
    write("a.fa", {"piece": ONE.rna[:60] + TRANSCRIPTS["stranger"], "x": "N" * 30, "y": "GATTACA" * 9})
    partial, chance = said(MANY)
    assert "of the 260 letters of piece align with one" in partial
    assert chance.startswith("x ") and chance.endswith("1 other transcript")


def test_top_and_min_score():
    every = results(MANY)
    best = [max(every[at : at + 3], key=lambda each: each["score"]) for at in range(0, 12, 3)]
    assert results(f"{MANY} --top 1") == best
    assert [each["b"] for each in best[:3]] == ["one", "two", "one"]
    assert results(f"{MANY} --min-score {best[1]['score']}") == best[:3]
    assert [each["score"] for each in results(f"{MANY} --score-only")] == [each["score"] for each in every]
    assert rows(f"{MANY} --min-score 100 --format sam") == rows(f"{MANY} --top 1 --format sam")


@pytest.mark.parametrize("options", ["", "--format sam", "--format gff3", "--top 2 --format tsv"])
def test_threads_and_shards_give_the_same_bytes(options, monkeypatch):
    whole = output(f"{MANY} {options} --threads 1")
    monkeypatch.setattr("seqcmp.compare.spliced._BLOCK_CELLS", 1)
    assert output(f"{MANY} {options} --threads 3") == whole
    assert "".join(output(f"{MANY} {options} --shard {part}/5") for part in range(1, 6)) == whole


def test_sam_and_paf():
    sam = rows(f"{MANY} --format sam")
    assert [row[:6] for row in sam[:2]] == [
        ["sense", "0", "one", "101", "60", "7S50=100N40=200N60=20S"],
        ["minus", "16", "two", "101", "60", "30=90N70="],
    ]
    tags = [["XS:A:+", "ts:A:+"], ["XS:A:-", "ts:A:+"], ["XS:A:+", "ts:A:-"]]
    assert [row[-2:] for row in sam[:3]] == tags
    paf = rows(f"{MANY} --format paf")
    assert paf[0][:12] == ["sense", "177", "7", "157", "+", "one", "650", "100", "550", "150", "150", "60"]
    assert [row[-3:-1] for row in paf] == tags


@pytest.mark.parametrize("options", ["", "--top 1"])
def test_a_second_copy_lowers_the_mapping_quality(options):
    near = ONE.genome[:120] + reverse_complement(ONE.genome[120]) + ONE.genome[121:]
    for contigs, quality in (
        ({"x": ONE.genome + reverse_complement(ONE.genome)}, "0"),
        ({"x": reverse_complement(near) + ONE.genome}, "20"),
        ({"x": near, "y": ONE.genome}, "20"),
        ({"x": ONE.genome + mutated(random.Random(2), ONE.genome, 0.1)}, "60"),
    ):
        write("b.fa", contigs)
        primary = [row for row in rows(f"{MANY} --a-id sense --format sam {options}") if row[1] == "0"]
        assert [row[4] for row in primary] == [quality]


@needs("samtools")
def test_samtools_agrees_on_the_differences_and_the_exons():
    output(f"{MANY} --format sam -o out.sam")
    assert "MD:Z:150" in shell("samtools calmd out.sam b.fa")  # it would complain of another NM
    assert len(shell("samtools sort out.sam | samtools depth - | awk '$3'").splitlines()) == 150 + 100


def test_bed12():
    assert rows(f"{MANY} --format bed")[:2] == [
        ["one", "100", "550", "sense", "1000", "+", "100", "100", "0", "3", "50,40,60", "0,150,390"],
        ["two", "100", "290", "minus", "1000", "-", "100", "100", "0", "2", "30,70", "0,120"],
    ]


@needs("bedtools")
def test_bedtools_splices_the_transcripts_again():
    output(f"{MANY} --format bed -o out.bed")
    spliced = shell("bedtools getfasta -fi b.fa -bed out.bed -split -s -tab 2>/dev/null")
    assert spliced.split()[1::2] == [ONE.rna, TWO.rna, ONE.rna]


def test_gff3():
    assert output(f"{MANY} --format gff3").startswith("##gff-version 3\n")
    lines = rows(f"{MANY} --format gff3")
    assert ["\t".join(row) for row in lines[4:7]] == [
        "two\tseqcmp\tmRNA\t101\t290\t170\t-\t.\tID=mRNA2.3;Name=minus;identity=1;coverage=1;Target=minus 1 100 +",
        "two\tseqcmp\texon\t101\t130\t.\t-\t.\tParent=mRNA2.3;Target=minus 71 100 +",
        "two\tseqcmp\texon\t221\t290\t.\t-\t.\tParent=mRNA2.3;Target=minus 1 70 +",
    ]
    assert lines[7][8].endswith("Target=antisense 1 150 -")


def test_gff3_escapes_ids():
    name = "a;b=c,d&é%41"
    write("a.fa", {name: ONE.rna}), write("b.fa", {f"#{name}": ONE.genome})
    first = rows(f"{MANY} --format gff3")[0]
    attributes = dict(each.split("=") for each in first[8].split(";"))
    assert (unquote(first[0]), unquote(attributes["Name"])) == (f"#{name}", name)
    assert not {*",&"} & {*first[8]}


def test_refusals():
    assert "needs nucleotides" in refusal("align spliced examples/hba_human.fa examples/hbb_human.fa")
    assert "cannot show" in refusal(f"{MANY} --score-only --format gff3")
    assert "use --algo simd" in refusal(f"{CDS} {LOCUS} --algo scalar --max-memory 50M")


@pytest.mark.parametrize(("algo", "flank"), [("simd", 200_000), ("scalar", 3000)])
def test_progress_rises_and_a_listener_can_stop_the_work(algo, flank):
    gene = planted(random.Random(3), [600, 600], [1000], flank)
    comparer = SplicedComparer(spliced_scheme(SpliceRequest(), Alphabet.DNA), algo, margin=18)
    pair, shares = (Record("a", gene.rna), Record("b", gene.genome)), []
    assert next(comparer.compare(*pair, Resources(listener=shares.append))).exons == gene.exons
    assert shares == sorted(shares) and 0 < shares[0] < shares[-1] <= 1
    with pytest.raises(ZeroDivisionError):
        next(comparer.compare(*pair, Resources(listener=lambda share: 1 / 0)))
