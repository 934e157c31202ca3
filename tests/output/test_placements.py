"""SAM's and PAF's primary, supplementary and secondary lines, and their mapping qualities."""

import random
import subprocess
from pathlib import Path

import pytest
from command import output
from pairs import random_letters
from programs import needs

from seqcmp import SeqcmpWarning

pytestmark = pytest.mark.filterwarnings("ignore:.*by chance")

_rng = random.Random(1)
CHROMOSOME, OTHER = random_letters(_rng, 2000), random_letters(_rng, 2000)
READ = CHROMOSOME[500:600]
EXONS = "align local examples/hbb_cds.fa examples/hbb_gene.fa --match 2 --mismatch -4 --gap 6 --hits 5"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def changed(letters, *places):
    return "".join("ACGT".replace(letter, "")[0] if at in places else letter for at, letter in enumerate(letters))


def sam(line):
    return [row.split("\t") for row in output(f"{line} --format sam").splitlines() if row[0] != "@"]


def placed(read, targets, options=""):
    """The flag and the quality of each line."""
    Path("a").write_text(f">read\n{read}\n")
    Path("b").write_text("".join(f">t{number}\n{text}\n" for number, text in enumerate(targets)))
    return [(int(row[1]), int(row[4])) for row in sam(f"align local a b {options}")]


def test_quality_follows_the_lead_over_the_next_best_place():
    assert placed(READ, [OTHER, CHROMOSOME]) == [(256, 0), (0, 60)]
    assert placed(READ, [CHROMOSOME, CHROMOSOME]) == [(0, 0), (256, 0)]
    assert placed(READ, [changed(CHROMOSOME, 550), CHROMOSOME]) == [(256, 0), (0, 20)]
    assert placed(READ, [CHROMOSOME + changed(READ, 20, 70)], "--hits 2") == [(0, 40), (256, 0)]


def test_a_place_that_chance_gives_has_no_quality():
    assert placed(READ, [OTHER]) == [(0, 0)]


def test_a_chimeric_read_has_a_supplementary_line():
    assert placed(READ + OTHER[:60], [OTHER, CHROMOSOME], "--match 2 --mismatch -4 --gap 6") == [(2048, 60), (0, 60)]


def test_exons_are_parts_of_one_read():
    rows = sam(EXONS)
    assert [row[1] for row in rows] == ["0", "2048", "2048", "256", "256"]
    assert [sum(tag.count(";") for tag in row if tag.startswith("SA:Z:")) for row in rows] == [2, 2, 2, 0, 0]
    assert [row.split("\t")[12][-1] for row in output(f"{EXONS} --format paf").splitlines()] == list("PPPSS")


def test_the_header_gives_one_order():
    assert output(f"{EXONS} --format sam").startswith("@HD\tVN:1.6\tGO:query\n")


def shell(command):
    return subprocess.run(command, shell=True, capture_output=True, text=True, check=True).stdout.splitlines()


@needs("samtools")
def test_samtools_counts_every_exon():
    output(f"{EXONS} --format sam -o exons.sam")
    assert len(shell("samtools sort exons.sam | samtools depth -")) == 93 + 225 + 130


@needs("bcftools")
def test_bcftools_calls_a_snp_from_one_sequence():
    Path("b.fa").write_text(f">chromosome\n{CHROMOSOME}\n")
    Path("a.fa").write_text(f">assembly\n{changed(CHROMOSOME, 999)}\n")
    output("align global a.fa b.fa --format sam -o a.sam")
    calls = shell("bcftools mpileup -f b.fa a.sam | bcftools call -mv --ploidy 1")
    assert [line.split("\t")[1] for line in calls if line[0] != "#"] == ["1000"]


def test_a_reference_with_gaps():
    with pytest.warns(SeqcmpWarning, match="t0 has gap characters"):
        placed(READ, [CHROMOSOME[:9] + "--" + CHROMOSOME[9:]])
