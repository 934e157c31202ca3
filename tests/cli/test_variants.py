"""`seqcmp variants`: its fields, its text, its annotation and its refusals."""

import random

import pytest
from Bio import SeqIO
from Bio.Seq import reverse_complement
from command import output, process, refusal, results
from input_files import abi
from samples import annotated, applied, cds, dna, planted, rotated, write_fasta

from seqcmp import SeqcmpWarning
from seqcmp.compare.variants import comparer

LEFT, RIGHT = "AGATCTTCCCAGAATCGCCATTTAAGTGGGCGCAACTCGGC", "GTCCCCTTCCGGGAAAAGAAGCTCTAGTATATTTCAGTCTA"
GENE = "ATGGCTAAAGTCTACTACCGTGGTTGGTAA"
LETTERS = LEFT + GENE + RIGHT
CHANGED = LETTERS.replace("TACCGT", "TACAAT")
GFF = "##gff-version 3\n{}\t.\tCDS\t42\t71\t.\t+\t0\tID=c;locus_tag=L1\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_fasta(tmp_path / "ref.fa", ref=LETTERS)
    write_fasta(tmp_path / "s.fa", s=CHANGED)
    SeqIO.write(annotated(LETTERS, cds((41, 71))), "ref.gb", "genbank")
    return tmp_path


def picked(line, *fields):
    return [tuple(each[name] for name in fields) for each in results(line)]


def test_columns():
    assert output("variants s.fa ref.gb --format tsv").splitlines() == [
        "a\tb\ttype\tposition\tend\tref\talt\ta_position\tstrand\teffects",
        "s\tref\tsnp\t60\t60\tC\tA\t60\t+\tg:R7N",
        "s\tref\tsnp\t61\t61\tG\tA\t61\t+\tg:R7N",
    ]
    assert output("variants s.fa ref.gb --summary --format tsv").splitlines() == [
        "a\tb\tstrand\tsnps\tinsertions\tdeletions\tmissing\tcoverage\tidentity",
        f"s\tref\t+\t2\t0\t0\t0\t1\t{110 / 112:.6f}",
    ]


def test_a_snp_beside_a_run_of_n(folder):
    write_fasta(folder / "s.fa", s=LETTERS[:30] + "N" * 30 + "C" + LETTERS[61:])
    assert picked("variants s.fa ref.fa", "type", "position", "end") == [("missing", 31, 60), ("snp", 61, 61)]
    assert picked("variants s.fa ref.fa --summary", "snps", "insertions", "deletions", "missing") == [(1, 0, 0, 30)]


def test_a_deletion_is_leftmost_on_the_forward_strand(folder):
    write_fasta(folder / "ref.fa", ref=LEFT + "AAAAAA" + RIGHT)
    write_fasta(folder / "s.fa", s=reverse_complement(LEFT + "AAAA" + RIGHT))
    assert picked("variants s.fa ref.fa", "type", "position", "ref", "alt", "strand") == [
        ("deletion", 41, "CAA", "C", "-")
    ]


def test_a_codon_across_an_intron_on_the_minus_strand(folder):
    letters = LEFT + reverse_complement(GENE[:7] + "GTTACTTTTGGACAGGCATTGGAG" + GENE[7:]) + RIGHT
    SeqIO.write(annotated(letters, cds((88, 95), (41, 64), strand=-1)), "ref.gb", "genbank")
    write_fasta(folder / "s.fa", s=letters[:63] + "G" + letters[64:])
    assert picked("variants s.fa ref.gb", "position", "effects") == [(64, ["g:K3T"])]


def test_a_circle_is_said_by_its_file_or_by_the_flag(folder):
    write_fasta(folder / "s.fa", s=rotated(CHANGED, 50))
    SeqIO.write(annotated(LETTERS, circular=True), "circle.gb", "genbank")
    for reference in ("circle.gb", "ref.fa --circular"):
        assert picked(f"variants s.fa {reference}", "position", "a_position") == [(60, 10), (61, 11)]
    assert b"use --circular" in process("variants s.fa ref.fa --format tsv").stderr


def test_ranges_keep_the_positions_of_the_whole_records():
    line = "variants s.fa ref.gb --a-range 20-100 --b-range 45-90"
    assert picked(line, "position", "a_position", "effects") == [(60, 60, ["g:R7N"]), (61, 61, ["g:R7N"])]
    assert "no circle" in refusal(f"{line} --circular")


def test_an_annotation_file_replaces_the_genes(folder):
    for name in ("ref", "ref.2"):
        (folder / "genes.gff").write_text(GFF.format(name))
        assert picked("variants s.fa ref.gb --annotation genes.gff", "effects") == [(["L1:R7N"],)] * 2
    assert picked("variants s.fa ref.fa --annotation ref.gb", "effects") == [(["g:R7N"],)] * 2
    (folder / "genes.gff").write_text(GFF.format("other"))
    with pytest.warns(SeqcmpWarning, match="taken to be of the reference"):
        assert picked("variants s.fa ref.fa --annotation genes.gff", "genes") == [(["L1"],)] * 2
    write_fasta(folder / "ref.fa", ref=LETTERS, second=LEFT)
    assert "give them the same ids" in refusal("variants s.fa ref.fa --annotation genes.gff")
    assert "same file as the input" in refusal("variants s.fa ref.gb --annotation genes.gff -o genes.gff")


def test_the_genetic_code_may_be_given(folder):
    write_fasta(folder / "s.fa", s=LETTERS.replace("TGGTAA", "TGATAA"))
    assert picked("variants s.fa ref.gb", "effects") == [(["g:W9*"],)]
    assert picked("variants s.fa ref.gb --genetic-code 2", "effects", "genes") == [([], ["g"])]


def test_poor_bases_of_a_read_are_missing(folder):
    (folder / "s.fq").write_text(f"@s\n{CHANGED}\n+\n{'I' * 59}#{'I' * 52}\n")
    assert picked("variants s.fq ref.gb", "type", "effects") == [("missing", []), ("snp", [])]
    assert "g codon partly missing" in output("variants s.fq ref.gb")
    assert picked("variants s.fq ref.gb --min-quality 2", "type") == [("snp",), ("snp",)]


def test_a_trace_is_trimmed(folder):
    letters = reverse_complement("TTTTTTTTTT" + CHANGED[10:])
    (folder / "s.ab1").write_bytes(abi(letters, [50] * 100 + [6] * 12))
    assert picked("variants s.ab1 ref.gb", "type", "position", "end", "effects") == [
        ("missing", 1, 12, []),
        ("snp", 60, 60, ["g:R7N"]),
        ("snp", 61, 61, ["g:R7N"]),
    ]


def test_only_a_whole_sample_with_no_change_is_plainly_identical(folder):
    write_fasta(folder / "s.fa", whole=LETTERS, part=LETTERS[20:], longer=LETTERS + LEFT, odd=LETTERS[::-1])
    with pytest.warns(SeqcmpWarning, match="odd is unaligned"):
        verdicts = [line for line in output("variants s.fa ref.fa").splitlines()[2:] if line[:1].strip()]
    assert verdicts == [
        "whole  identical",
        "part  identical where it is called",
        "longer  identical where it is called",
        "odd  unaligned: no variant is called",
    ]


def test_text_says_what_follows_a_frameshift_and_fits_the_width(folder):
    write_fasta(folder / "s.fa", shifted=CHANGED.replace("ATGGCT", "ATGGT"), short=LEFT + "ATGTAA" + RIGHT)
    text = output("variants s.fa ref.gb --width 60")
    assert "g:R7N (after a frameshift)" in text
    assert "(3 more)" in text
    assert max(map(len, text.splitlines()[2:])) <= 60


@pytest.mark.parametrize("name", ["text", "json", "tsv", "vcf"])
def test_a_sample_that_does_not_align_gets_one_warning_and_exit_0(folder, name):
    write_fasta(folder / "s.fa", odd=LETTERS[::-1], blank="N" * 80, s=CHANGED)
    done = process(f"variants s.fa ref.gb --format {name}")
    (warning,) = done.stderr.decode().splitlines()
    assert (done.returncode, b"g:R7N" in done.stdout) == (0, True)
    assert all(phrase in warning for phrase in ("odd is unaligned", "1 more", "dotplot"))


@pytest.mark.parametrize("options", ["", "--summary", "--format csv", "--format vcf"])
def test_users_text_stays_text(folder, options):
    write_fasta(folder / "s.fa", **{"[b]\x1b[2J\u202e": CHANGED})
    (folder / "genes.gff").write_text(GFF.format("ref").replace("L1", "a%1B%3B%2C%3Db"))
    text = output(f"variants s.fa ref.fa --annotation genes.gff {options}")
    assert "[b]" in text
    assert "".join(text.split()).isprintable()


@pytest.mark.parametrize("options", ["", "--format tsv", "--summary --format json"])
def test_threads_and_shards_give_the_same_bytes(folder, monkeypatch, options):
    rng = random.Random(0)
    reference = dna(rng, 1000)
    write_fasta(folder / "ref.fa", other=dna(rng, 500), ref=reference)
    write_fasta(folder / "s.fa", **{f"s{at}": applied(reference, planted(rng, reference, 3)) for at in range(10)})
    monkeypatch.setattr(comparer, "_BLOCK_LETTERS", 2000)
    line = f"variants s.fa ref.fa {options}"
    whole = output(f"{line} -t 1")
    assert whole == output(f"{line} -t 3") == "".join(output(f"{line} --shard {part}/3") for part in (1, 2, 3))


def test_every_engine_is_timed():
    assert picked("variants s.fa ref.fa --algo all", "algorithm", "score") == [("anchored", 106), ("simd", 106)]


@pytest.mark.parametrize(
    ("line", "phrase"),
    [
        ("variants s.fa ref.fa --format vcf --shard 1/2", "drop --shard"),
        ("variants s.fa ref.fa --format vcf --summary", "cannot show"),
        ("variants s.fa ref.fa --genetic-code 7", "no genetic code 7"),
        ("variants s.fa ref.fa --annotation s.fa", "no annotation"),
        ("variants s.fa ref.fa --algo anchored --gap-extend 0", "use --algo simd"),
        ("variants s.fa ref.fa --max-memory 100", "--max-memory"),
        ("variants -s 'some words' 'same words'", "read as text"),
        ("variants examples/hba_human.fa examples/hbb_human.fa --format vcf", "cannot show"),
        ("variants examples/hba_human.fa examples/hbb_human.fa --genetic-code 1", "needs nucleotides"),
    ],
)
def test_refusals(line, phrase):
    assert phrase in refusal(line)
