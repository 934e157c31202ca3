"""`seqcmp align multiple` and `seqcmp.align_multiple`, as they are used."""

import io
import random
import re

import pytest
from Bio import Align, AlignIO, SeqIO
from command import EXAMPLES, output, refusal, results

import seqcmp
from seqcmp import SeqcmpWarning
from seqcmp.compare.multiple import MultipleComparer
from seqcmp.engines.multiple import progressive
from seqcmp.engines.multiple.task import MultipleSolution
from seqcmp.model.resources import Resources

GLOBINS = "align multiple examples/globins.fa"
RECORDS = list(SeqIO.parse(EXAMPLES / "globins.fa", "fasta"))
SMALL = "--match 2 --mismatch -1 --gap 2"


def fasta(records):
    return "".join(record.format("fasta") for record in records)


@pytest.mark.parametrize(("sequences", "score"), [("GATTACA GCATGCT GATCA", 11), ("ACGTGA AGTGCA CGTA ACTGGA", 15)])
@pytest.mark.parametrize("algo", ["auto", "exact"])
def test_known_optima(sequences, score, algo):
    (result,) = results(f"align multiple -s {sequences} {SMALL} --algo {algo}")
    assert list(result) == ["ids", "algorithm", "exact", "score", "rows"]
    assert (result["algorithm"], result["exact"], result["score"]) == ("exact", True, score)
    assert result["ids"] == list("abcd")[: len(result["rows"])]


def test_four_distant_globins_are_aligned_exactly():
    proved, *rough = results("align multiple - --gap 8 --algo all", fasta(RECORDS[4:]))
    assert [each["exact"] for each in (proved, *rough)] == [True, False, False]
    assert proved["score"] > max(each["score"] for each in rough)


def test_rows_keep_the_order_of_the_files_and_their_records():
    (result,) = results("align multiple examples/hbb_human.fa - examples/hba_human.fa", fasta(RECORDS[::-1]))
    assert result["ids"][1:-1] == [record.id for record in RECORDS[::-1]]
    assert [row.replace("-", "") for row in result["rows"][1:-1]] == [record.seq for record in RECORDS[::-1]]
    assert (result["ids"][0], result["ids"][-1]) == ("sp|P68871|HBB_HUMAN", "sp|P69905|HBA_HUMAN")


@pytest.mark.parametrize("name", ["fasta", "clustal"])
def test_biopython_reads_the_rows_back(name):
    (result,), text = results(GLOBINS), output(f"{GLOBINS} --format {name}")
    old, new = AlignIO.read(io.StringIO(text), name), Align.read(io.StringIO(text), name)
    assert [record.id for record in old] == [record.id for record in new.sequences] == result["ids"]
    assert [record.seq for record in old] == list(new) == result["rows"]
    assert results("align multiple -", text) == [result]


@pytest.mark.parametrize("count", [1, 2, 40])
@pytest.mark.parametrize("options", ["", "--gap 3", "--gap 0", "--gap 3 --algo exact"])
def test_one_record_or_identical_ones_come_back_unchanged(count, options):
    text = "".join(f">s{number} a copy\nAAAAACGUACACACGG\n" for number in range(count))
    assert output(f"align multiple - --format fasta {options}", text) == text


def test_text_has_a_header_positions_and_a_conservation_line():
    assert output("align multiple -s MKSWCHH MKTWAEHH MRAWSHH --gap 5") == (
        "Sequences   3, of 7 to 8 aa\n"
        "Alignment   multiple, protein\n"
        "Scoring     BLOSUM62, gap 5, summed over all pairs\n"
        "Engine      exact (a proved optimum)\n"
        "Score       97\n"
        "Identity    4/8 (50.0%)  * same in all\n"
        "Similarity  7/8 (87.5%)  : one strong group  . one weak group\n"
        "Gaps        1/8 (12.5%)  - gap\n"
        "\n"
        "a 1 MKSWC-HH 7\n"
        "b 1 MKTWAEHH 8\n"
        "c 1 MRAWS-HH 7\n"
        "    *::*. **\n"
    )


GENE = "ATGGTGCACCTGACTCCTGAGGAGAAGTCTGCCGTTACTGCCCTGTGGGGCAAGGTGAACGTGGAT"
TURNED = GENE[::-1].translate(str.maketrans("ACGT", "TGCA"))


def test_strands_and_spans_are_those_of_the_records():
    line = f"align multiple -s {GENE} CCCCC{TURNED} TTTTTTTTTT{GENE}GG --strand both --local"
    (result,) = results(line)
    assert [result[name] for name in ("strands", "starts", "ends")] == [["+", "-", "+"], [1, 6, 11], [66, 71, 76]]
    assert result["rows"] == [GENE] * 3
    assert f"b 71 {GENE[:60]} 12\n" in output(line)
    assert ">b (6-71) (reverse complement)\n" in output(f"{line} --format fasta")
    assert "reverse-complemented" in output(f"{line} --format html")


def test_a_record_on_the_other_strand_is_noticed():
    with pytest.warns(SeqcmpWarning, match="c is on the other strand from a; give --strand both"):
        output(f"align multiple -s {GENE} {GENE} {TURNED}")


def test_circles_and_unrelated_records_are_noticed():
    rng = random.Random(1)
    a, b, c = ("".join(rng.choices("ACGT", k=900)) for _ in range(3))
    with pytest.warns(SeqcmpWarning, match="b runs past the end of a"):
        output(f"align multiple -s {a} {a[400:] + a[:400]} {a}")
    with pytest.warns(SeqcmpWarning, match="more alike than chance"):
        output(f"align multiple -s {a} {b} {c}")


def test_local_keeps_codons_whole():
    line = f"align multiple -s {GENE}TAA CCCCCC{GENE} {GENE}TTT --codons --local"
    (result,) = results(line)
    assert (result["starts"], result["ends"], result["rows"]) == ([1, 7, 1], [66, 72, 66], [GENE] * 3)
    assert output(line).count("M  V  H  L") == 3


def test_nothing_shared_has_no_span():
    (result,) = results("align multiple -s AAAA CCCC --local")
    assert (result["starts"], result["ends"], result["rows"]) == ([None] * 2, [None] * 2, [""] * 2)


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("examples/globins.fa --strand both", "needs nucleotides"),
        ("examples/globins.fa --local --algo exact --gap 8", "heuristic beyond two"),
        ("examples/hbb_human.fa --local", "only one"),
        ("examples/globin_cds.fa --codons --strand both", "cannot be used together"),
    ],
)
def test_what_strands_and_regions_refuse(line, said):
    assert said in refusal(f"align multiple {line}")


def test_a_heuristic_says_so():
    assert "consistency (a heuristic" in output(GLOBINS)
    assert "a heuristic" in output(f"{GLOBINS} --format clustal")
    assert re.fullmatch(r"algorithm\texact\tscore\nconsistency\tfalse\t[\d.]+\n", output(f"{GLOBINS} --format tsv"))
    assert float(output(f"{GLOBINS} --score-only")) == results(GLOBINS)[0]["score"]


def test_colour_changes_no_letter_and_blocks_fit_the_width():
    plain, coloured = (
        output(f"{GLOBINS} --width 50 --color {when}").split("\n\n", 1)[1] for when in ("never", "always")
    )
    assert re.sub("\x1b.*?m", "", coloured) == plain != coloured
    assert max(map(len, plain.splitlines())) <= 50


def test_text_keeps_its_hyphens_and_any_letter():
    text = output("align multiple -s ré-do RÉ-DO ré-o --ignore-case")
    assert text.endswith("\na 1 ré-do 5\nb 1 RÉ-DO 5\nc 1 ré--o 4\n    *** *\n")
    assert "as a gap" in refusal("align multiple -s re-do redo undo --format fasta")


def test_empty_sequences():
    assert results("align multiple -s '' ACGT '' --gap 1")[0]["rows"] == ["----", "ACGT", "----"]
    assert "Nothing aligns" in output("align multiple -s '' '' ''")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--algo exact", "only linear gaps, as --gap gives; use --algo consistency (a heuristic) or progressive"),
        ("--algo exact --gap 8 --max-memory 1M", "needs about"),
        ("--algo exact --gap 8 --max-memory 6M", "needs more memory for this input than --max-memory"),
        ("--max-memory 10K", "raise --max-memory"),
        ("--algo gotoh", "use auto, exact, consistency, progressive or all"),
        ("--algo all --format fasta", "cannot show"),
        ("--score-only --format clustal", "cannot show"),
        ("--match 999999 --mismatch -0.000000001", "too large"),
        ("examples/hbb_cds.fa", "--alphabet"),
    ],
)
def test_refusals(options, words):
    assert words in refusal(f"{GLOBINS} {options}")


def test_auto_takes_progressive_where_exact_does_not_fit():
    assert results(f"{GLOBINS} --gap 8 --max-memory 6M")[0]["algorithm"] == "progressive"


def test_the_function_agrees_with_the_command_and_converts_to_biopython():
    found, (result,) = seqcmp.align_multiple(iter(RECORDS)), results(GLOBINS)
    assert {name: getattr(found, name) for name in result} == result
    converted = found.to_biopython()
    assert (list(converted), converted.score, converted.length) == (found.rows, found.score, found.length)
    assert [record.id for record in converted.sequences] == found.ids


@pytest.mark.parametrize("wrong", ["ACGT", RECORDS[0], {"a": "ACGT"}, {"ACGT"}, [1, 2]])
def test_the_function_wants_a_list_of_sequences(wrong):
    with pytest.raises(TypeError):
        seqcmp.align_multiple(wrong)


def test_the_function_refuses_an_empty_list():
    with pytest.raises(seqcmp.SeqcmpError, match="no sequences"):
        seqcmp.align_multiple([])


def test_a_hopeless_search_can_be_interrupted(monkeypatch):
    rng = random.Random(1)
    sequences = ["".join(rng.choices("ACGT", k=8)) for _ in range(40)]
    draft = seqcmp.align_multiple(sequences, gap=3, algo="progressive")
    monkeypatch.setattr(progressive, "run", lambda task: MultipleSolution(int(draft.score), None))

    def interrupt(fraction):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        MultipleComparer(draft.scheme, "exact").align(draft.records, Resources(listener=interrupt))
