"""`--codons`: the proteins' alignment, in nucleotides."""

import io
import pickle
import random
import re
import warnings
from itertools import groupby, product
from pathlib import Path

import pytest
from Bio import Align
from Bio.Data import CodonTable, IUPACData
from Bio.Seq import reverse_complement, translate
from command import output, process, refusal, results

import seqcmp
from seqcmp.compare.codons import CodonComparer
from seqcmp.model.codons import translations
from seqcmp.model.errors import giving_advice

SHORT, LONG = "ATGGCAAAAGGTTGG", "ATGGCAGAAAAAGGTTGG"
STOPS = ["TAA", "TAG", "TGA"]
SENSE = sorted(CodonTable.standard_dna_table.forward_table)
MODES = ["global", "local", "semiglobal", "overlap"]
COX2 = "examples/mt_human.fa --a-range 7586-8269 --b-range 7586-8269"

pytestmark = pytest.mark.filterwarnings("ignore::seqcmp.SeqcmpWarning")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def family(seed, count, size=40):
    """Genes with substitutions, indels, missing ends, unknown codons, and a stop or none."""
    rng = random.Random(seed)
    ancestor, genes = rng.choices(SENSE, k=size), []
    for _ in range(count):
        codons = [
            rng.choices([each, rng.choice(SENSE), "", each + rng.choice(SENSE), "NNN"], [40, 8, 2, 2, 1])[0]
            for each in ancestor[rng.choice([0, 0, 5]) : rng.choice([size, size, size - 5])]
        ]
        genes.append("".join(codons) + rng.choice([*STOPS, "", ""]))
    return genes


def write(name, sequences):
    Path(name).write_text("".join(f">g{number}\n{letters}\n" for number, letters in enumerate(sequences)))


def protein(gene):
    return translate(gene).removesuffix("*")


def threaded(protein_row, gene, start):
    codons = iter(re.findall("...", gene)[start:])
    return "".join("---" if residue == "-" else next(codons) for residue in protein_row)


def cigar_of(a_row, b_row):
    columns = ["D" if x == "-" else "I" if y == "-" else "X="[x == y] for x, y in zip(a_row, b_row, strict=True)]
    return "".join(f"{len(list(run))}{operation}" for operation, run in groupby(columns))


def advice(line):
    with warnings.catch_warnings(record=True) as caught, giving_advice():
        warnings.simplefilter("always")
        output(line)
    return [str(each.message) for each in caught]


def test_a_missing_codon_is_one_gap():
    (found,) = results(f"align global -s {SHORT} {LONG} --codons")
    assert (found["aligned_a"], found["aligned_b"]) == ("ATGGCA---AAAGGTTGG", LONG)
    assert (found["cigar"], found["score"]) == ("6=3D9=", 21)


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("scoring", ["", "--matrix PAM250 --gap 4", "--match 2 --mismatch -1 --gap-log 1"])
def test_it_is_the_alignment_of_the_proteins(mode, scoring):
    genes = family(1, 10)
    write("genes.fa", genes), write("proteins.fa", map(protein, genes))
    ours, theirs = results(f"align {mode} genes.fa --codons {scoring}"), results(f"align {mode} proteins.fa {scoring}")
    assert len(ours) == 45
    for found, wanted in zip(ours, theirs, strict=True):
        assert found["score"] == wanted["score"]
        for side in "ab":
            gene, row = genes[int(found[side][1:])], found[f"aligned_{side}"]
            codons = threaded(wanted[f"aligned_{side}"], gene, (wanted[f"{side}_start"] or 1) - 1)
            assert row.removeprefix(codons) in ["", "---", *STOPS]
            assert row.replace("-", "") == gene[(found[f"{side}_start"] or 1) - 1 : found[f"{side}_end"] or 0]
            if mode == "global" or (mode, side) == ("semiglobal", "a"):
                assert row.replace("-", "") == gene
        rows = found["aligned_a"], found["aligned_b"]
        assert (found["cigar"], found["length"]) == (cigar_of(*rows), len(rows[0]))
        assert found["identities"] == found["similarities"] == sum(map(str.__eq__, *rows))
        assert found["gaps"] == "".join(rows).count("-")


@pytest.mark.parametrize("mode", [*MODES, "global --free-ends a-end"])
@pytest.mark.parametrize("options", ["--format json", "--format tsv --ambiguous skip", "--format sam --paired", ""])
def test_many_pairs_at_once_give_what_each_does_alone(mode, options, monkeypatch):
    size = 40 if "--paired" in options else 5
    write("a.fa", [*family(2, size, 20), "TAA", ""]), write("b.fa", ["TAG", *family(2, size, 20)[::-1], "ATG"])
    line, compare = f"align {mode} a.fa b.fa --codons {options}", CodonComparer.compare
    alone = []
    monkeypatch.setattr(CodonComparer, "compare", lambda *each: alone.append(each) or compare(*each))
    at_once = output(line)
    assert len(alone) < 15
    monkeypatch.setattr(CodonComparer, "compare_many", lambda *each: None)
    assert output(line) == at_once


@pytest.mark.parametrize(
    ("mode", "a_end", "b_end", "a_row", "b_row"),
    [
        *[(mode, "TAA", "TGA", "TAA", "TGA") for mode in MODES],
        *[(mode, "", "", "", "") for mode in MODES],
        ("global", "TAA", "", "TAA", "---"),
        ("global", "", "TAA", "---", "TAA"),
        ("global", "TAA", "CCC", "---TAA", "CCC---"),
        ("global", "TAA", "CCCTAG", "---TAA", "CCCTAG"),
        ("semiglobal", "TAA", "CCCTAG", "TAA", "---"),
        ("semiglobal", "", "TAA", "", ""),
        ("overlap", "TAA", "", "", ""),
        ("local", "TAA", "CCCTAG", "", ""),
    ],
)
def test_a_final_stop_pairs_only_with_a_stop(mode, a_end, b_end, a_row, b_row):
    a, b = LONG + a_end, LONG + b_end
    found = seqcmp.align(a, b, mode, codons=True)
    assert (found.aligned_a, found.aligned_b) == (LONG + a_row, LONG + b_row)
    assert found.score == seqcmp.score(a, b, mode, codons=True) == seqcmp.score(protein(a), protein(b), mode)
    if mode != "local":
        fasta = Align.read(io.StringIO(output(f"align {mode} -s {a} {b} --codons --format fasta")), "fasta")
        assert [row.replace("-", "") for row in (fasta[0], fasta[1])] == [a, b]


@pytest.mark.parametrize("number", [1, 2, 6, 22])
def test_a_codon_with_codes_is_unknown_unless_its_readings_agree(number):
    table, meanings = CodonTable.unambiguous_dna_by_id[number].forward_table, IUPACData.ambiguous_dna_values
    codons = list(map("".join, product("ACGTNRYSWKMBDHV", repeat=3)))
    readings = [{table.get("".join(each), "*") for each in product(*map(meanings.get, codon))} for codon in codons]
    assert translations(codons, number) == [each.pop() if len(each) == 1 else "X" for each in readings]


def test_a_codon_with_two_meanings_is_a_stop_only_at_the_end():
    assert translations(["TGAAAATGA", "", "TGATGA"], 27) == ["WK*", "", "W*"]


def test_rna_lower_case_and_gaps():
    found = seqcmp.align("auggcaaaagguugguaa", "AUGGCAGAAAAAGGUUGGUAA", codons=True)
    assert (found.aligned_a, found.cigar) == ("auggca---aaagguugguaa", "6=3D12=")
    write("gapped.fa", ["ATGGC---AAAAGGTTGG", LONG])
    assert results("align global gapped.fa --codons")[0]["aligned_a"] == "ATGGCA---AAAGGTTGG"


def test_positions_are_those_of_the_records():
    line = f"align semiglobal -s C{SHORT}C CCCCC{LONG} --a-range 2-16 --b-range 3-23 --codons"
    assert output(f"{line} --fields a_start,a_end,b_start,b_end").split()[4:] == ["2", "16", "6", "23"]
    assert output(f"{line} --format sam").splitlines()[-1].split("\t")[3:6:2] == ["6", "1H6=3D9=1H"]
    assert output(f"{line} --format paf").split("\t")[:11] == "a 17 1 16 + b 23 5 23 15 18".split()  # noqa: SIM905


@pytest.mark.parametrize("name", ["emboss", "clustal", "fasta"])
def test_other_programs_read_the_nucleotides(name):
    found = Align.read(io.StringIO(output(f"align global -s {SHORT}TAA {LONG} --codons --format {name}")), name)
    assert (found[0], found[1]) == ("ATGGCA---AAAGGTTGGTAA", LONG + "---")


@pytest.mark.parametrize("command", ["global", "multiple"])
@pytest.mark.parametrize("width", [20, 33, 80, 100])
def test_text_has_each_residue_at_its_codon(command, width):
    write("genes.fa", [gene.replace("NNN", "") for gene in family(3, 2, 70)])
    text = output(f"align {command} genes.fa --codons --width {width}")
    assert re.search(r"Score +[\d.]+ \(of the proteins\)", text)
    lines = text.splitlines()
    rows = [(at, found) for at, line in enumerate(lines) if (found := re.match(r"g(\d) +\d+ (\S+)", line))]
    assert len(rows) > 4
    for at, found in rows:
        beside = lines[at + 1 if (command, found[1]) == ("global", "1") else at - 1]
        residues = "".join(f" {translate(each, gap='-')} " for each in re.findall("...", found[2]))
        assert len(found[2]) % 3 == 0
        assert beside == (" " * found.start(2) + residues.replace("-", " ")).rstrip()


@pytest.mark.parametrize(
    "options", ["--top 2", "--min-score 120", "--top 1 --score-only", "--score-only", "--paired", "--hits 2", "--all"]
)
def test_searches_and_reports_are_those_of_the_proteins(options):
    genes = family(4, 8)
    write("genes.fa", genes), write("proteins.fa", map(protein, genes))
    line = f"align local genes.fa genes.fa {options} --fields a,b,score"
    ours = output(f"{line} --codons -t 2")
    assert ours == output(line.replace("genes", "proteins"))
    assert len(ours.splitlines()) > 8
    assert ours == "".join(output(f"{line} --codons --shard {part}/3") for part in (1, 2, 3))


def test_every_engine_is_given_the_translations():
    timings = results(f"align global -s {SHORT} {LONG} --codons --algo all")
    assert {each["score"] for each in timings if each["exact"]} - {None} == {21}


def test_the_other_functions():
    a, b = "ATGAAATGGTAA", "ATGAAAAAGTGGTAA"
    assert {each.aligned_a for each in seqcmp.align_all(a, b, codons=True)} == {"ATG---AAATGGTAA", "ATGAAA---TGGTAA"}
    assert seqcmp.align_count(a, b, codons=True) == 2
    hits = seqcmp.align_hits(LONG, LONG + "CCC" + LONG, 2, codons=True)
    assert [hit.b_span for hit in hits] == [(0, 18), (21, 39)]
    assert pickle.loads(pickle.dumps(hits[1])).to_biopython()[1] == LONG
    assert seqcmp.score("TGATGA", "TGGTGG", codons=True, genetic_code=2) == 22


@pytest.mark.parametrize("stop", ["", "TAA"])
def test_multiple_is_the_alignment_of_the_proteins(stop):
    genes = [gene[: 3 * len(protein(gene))] + stop * (number % 2) for number, gene in enumerate(family(5, 6))]
    found, wanted = seqcmp.align_multiple(genes, codons=True), seqcmp.align_multiple(map(protein, genes))
    ends = [stop if number % 2 else "-" * len(stop) for number in range(6)]
    assert found.rows == [threaded(row, gene, 0) + end for row, gene, end in zip(wanted.rows, genes, ends, strict=True)]
    assert found.score == wanted.score
    write("genes.fa", genes)
    assert results("align multiple genes.fa --codons")[0]["rows"] == found.rows


@pytest.mark.parametrize("command", ["global", "multiple"])
@pytest.mark.parametrize(
    ("gene", "message"),
    [
        (LONG + "GC", "has 20 bases, which is no multiple of three (GC at 19 is left over)"),
        ("ATGTGAAAATAA", "has the inner stop TGA at 4; "),
        ("ATGTGAAAATAA", "under --genetic-code 2 (vertebrate mitochondrial)"),
        ("ATGTGAAGATAA", "--genetic-code 5 (invertebrate mitochondrial)"),
        ("ATGTARAAATAA", "the inner stop TAR at 4"),
        ("ATG---TAATAA", "TAA at 4 (positions leave gaps out)"),
        ("TAATAGTGACCC", "the first of 3; it has none if read from position 2 or 3"),
        ("TAATAGTGA" + "GTAAGTAAGTAACCC", "it has none on the other strand"),
        ("TAATAGTGA" + "TTAATTAATTAACCC", "look for a frameshift"),
    ],
)
def test_a_record_that_does_not_code_is_named(command, gene, message):
    write("genes.fa", [LONG, gene])
    found = refusal(f"align {command} genes.fa --codons")
    assert found.startswith("genes.fa: record g1 has ")
    assert message in found


def test_a_fault_in_a_range_is_at_the_position_of_the_record():
    done = process(f"align global {COX2} --codons")
    assert (done.returncode, done.stdout) == (2, b"")
    assert b"mt_human.fa: record MT_human has the inner stop TGA at 7778" in done.stderr
    assert results(f"align global {COX2} --codons --genetic-code 2")[0]["cigar"] == "684="
    with pytest.raises(seqcmp.SeqcmpError, match="sequence b has 4 bases"):
        seqcmp.align(LONG, "ATGA", codons=True)
    with pytest.raises(seqcmp.SeqcmpError, match="sequence b has the inner stop"):
        seqcmp.align_multiple([LONG, "TAAATG"], codons=True)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        *[
            (f"--codons {flag}", f"--codons and {flag} cannot")
            for flag in ["--circular", "--strand both", "--strand reverse", "--table", "--algo seeded"]
        ],
        ("--codons --gap-regions regions.bed", "--codons and --gap-regions cannot"),
        ("--codons --matrix NUC.4.4", "give a protein matrix"),
        ("--codons --alphabet protein", "--codons needs nucleotides"),
        ("--codons --alphabet text", "--codons needs nucleotides"),
        ("--codons --genetic-code 0", "there is no genetic code 0"),
        ("--genetic-code 1", "add --codons"),
    ],
)
def test_what_cannot_go_with_it_is_refused(options, message):
    assert message in refusal(f"align local -s {SHORT} {LONG} {options}")


@pytest.mark.parametrize("mode", ["global", "local --score-only"])
def test_chance_is_judged_on_the_proteins(mode):
    rng = random.Random(6)
    first, unrelated = ("".join(rng.choices(SENSE, k=200)) for _ in range(2))
    respelt = "".join(rng.choice([x for x in SENSE if translate(x) == residue]) for residue in translate(first))
    assert advice(f"align {mode} -s {first} {respelt} --codons") == []
    assert advice(f"align {mode} -s {first} {first[:150] + 'N' * 90 + first[240:]} --codons") == []
    (warning,) = advice(f"align {mode} -s {first} {unrelated} --codons")
    assert "chance" in warning


def test_advice_names_no_option_that_is_refused():
    codons = [each for each in SENSE if reverse_complement(each) in SENSE]
    gene = "".join(random.Random(7).choices(codons, k=300))
    (warning,) = advice(f"align global -s {gene} {reverse_complement(gene)} --codons")
    assert warning.endswith("on the other strand; reverse-complement one of them")
    assert "--circular" not in "".join(advice(f"align global -s {gene} {gene[450:] + gene[:450]} --codons"))


def test_an_unrelated_gene_has_no_mapping_quality():
    first, second = ("".join(random.Random(seed).choices(SENSE, k=300)) for seed in (8, 9))
    qualities = [output(f"align local -s {first} {b} --codons --format paf").split("\t")[11] for b in (first, second)]
    assert qualities == ["60", "0"]
