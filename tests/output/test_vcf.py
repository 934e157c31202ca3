"""VCF as bcftools reads it."""

import random
import subprocess

import pytest
from command import output, refusal
from programs import needs
from samples import dna, rotated, scrambled, turned, write_fasta

REFERENCE = dna(random.Random(0), 300)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_fasta(tmp_path / "ref.fa", ref=REFERENCE)
    return tmp_path


def bcftools(*arguments):
    return subprocess.run(["bcftools", *arguments], capture_output=True, text=True, check=True).stdout


def rows(text):
    return [line.split("\t") for line in text.splitlines() if not line.startswith("##")]


def rebuilt(options, names):
    """Each sample by `bcftools consensus`, once `bcftools norm` has moved nothing."""
    written = output(f"variants s.fa ref.fa --format vcf {options}")
    with open("out.vcf", "w") as file:
        file.write(written)
    assert rows(bcftools("norm", "-c", "e", "-f", "ref.fa", "out.vcf")) == rows(written)
    bcftools("view", "-Oz", "-o", "out.vcf.gz", "out.vcf")
    bcftools("index", "out.vcf.gz")
    return ["".join(bcftools("consensus", "-f", "ref.fa", "-s", name, "out.vcf.gz").split()[1:]) for name in names]


@needs("bcftools")
@pytest.mark.parametrize("letters", ["ACGT", "AAAT"])
def test_crowded_changes_are_normal_and_rebuild_each_sample(folder, letters):
    rng = random.Random(letters)
    left, middle, right = dna(rng, 100), dna(rng, 800, letters), dna(rng, 100)
    samples = {f"s{at}": left + scrambled(rng, middle, 0.03) + right for at in range(40)}
    samples["replaced"] = left + middle[:300] + dna(rng, 400) + middle[500:] + right
    write_fasta(folder / "ref.fa", ref=left + middle + right)
    write_fasta(folder / "s.fa", **{name: turned(rng, each)[0] for name, each in samples.items()})
    assert rebuilt("", samples) == list(samples.values())


@needs("bcftools")
def test_changes_at_the_origin_are_normal_and_rebuild_each_circle(folder):
    rng = random.Random(1)
    opened = rotated(REFERENCE, 150)
    samples = {f"s{at}": opened[:135] + scrambled(rng, opened[135:165], 0.06) + opened[165:] for at in range(60)}
    write_fasta(folder / "s.fa", **samples)
    for (name, sample), circle in zip(samples.items(), rebuilt("--circular", samples), strict=True):
        assert (len(circle), sample in 2 * circle) == (len(sample), True), name


@pytest.mark.filterwarnings("ignore:odd is unaligned")
def test_a_sample_with_no_base_at_a_site_has_no_call(folder):
    first, second = sorted(set("ACGT") - {REFERENCE[100]})[:2]
    samples = {base: REFERENCE[:100] + base + REFERENCE[101:] for base in (first, second, REFERENCE[100], "N")}
    other = dna(random.Random(2), 100)
    samples |= {"short": REFERENCE[120:], "deleted": REFERENCE[:90] + REFERENCE[110:], "other": other, "odd": "AC" * 50}
    write_fasta(folder / "s.fa", **samples)
    write_fasta(folder / "ref.fa", ref=REFERENCE, second=other)
    header, _, snp = rows(output("variants s.fa ref.fa --format vcf"))
    assert header[9:] == list(samples)
    assert snp == [
        "ref",
        "101",
        ".",
        REFERENCE[100],
        f"{first},{second}",
        ".",
        "PASS",
        "AC=1,1;AN=3",
        "GT",
        *"120.....",
    ]


@pytest.mark.filterwarnings("ignore::seqcmp.SeqcmpWarning")
def test_names(folder):
    (folder / "s.fa").write_text("".join(f">{name}\n{REFERENCE}\n" for name in ("s", "s", "s_2", "s")))
    assert rows(output("variants s.fa ref.fa --format vcf"))[0][9:] == ["s", "s_3", "s_2", "s_4"]
    write_fasta(folder / "ref.fa", **{"a,b": REFERENCE})
    assert "VCF cannot hold the id" in refusal("variants s.fa ref.fa --format vcf")
