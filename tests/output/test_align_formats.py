"""Each format is read back by another project's reader, and must say what the JSON says."""

import io
import random
import re

import pysam
import pytest
from Bio import Align, AlignIO, SeqIO
from Bio.Seq import reverse_complement
from command import output, refusal, results

from seqcmp import SeqcmpWarning

SCORES = "--match 2 --mismatch -3 --gap-open 5 --gap-extend 0.5"
GLOBINS = "examples/hba_human.fa examples/hbb_human.fa"
RANGES = ["", "--a-range 4-117 --b-range 11-390"]
MODES = ["global", "local", "semiglobal", "overlap", "global --free-ends a-start,b-start"]
CASES = [f"{mode} {ranges}" for mode in MODES for ranges in RANGES]


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    """Reads of both strands, with edits and foreign ends, from three references."""
    monkeypatch.chdir(tmp_path)
    rng = random.Random(5)

    def bases(length):
        return "".join(rng.choices("ACGT", k=length))

    references = {f"ref{number}": bases(400 + number) for number in range(3)}
    reads = {}
    for number, reference in enumerate([*references.values()] * 2):
        part = reference[120 + 7 * number :][:110]
        read = bases(9) + part[:30] + part[34:60] + bases(3) + part[60:80] + "N" + part[81:] + bases(5)
        reads[f"read{number}"] = (reverse_complement(read) if number % 2 else read), [rng.randrange(41) for _ in read]
    write("refs.fa", "".join(f">{name} about\n{letters}\n" for name, letters in references.items()))
    entries = (
        f"@{name}\n{read}\n+\n{bytes(q + 33 for q in phred).decode()}\n" for name, (read, phred) in reads.items()
    )
    write("reads.fq", "".join(entries))
    return reads, references


def write(name, text):
    with open(name, "w") as file:
        file.write(text)
    return name


def mapping(case):
    return f"align {case} reads.fq refs.fa --strand both {SCORES}"


def sam_records(line):
    with pysam.AlignmentFile(write("out.sam", output(f"{line} --format sam")), check_sq=False) as file:
        return list(file.fetch(until_eof=True))


def sam_rows(line):
    return [row.split("\t") for row in output(f"{line} --format sam").splitlines() if row[0] != "@"]


@pytest.mark.parametrize("case", CASES)
def test_pysam_reads_every_field(case, files):
    reads, references = files
    for record, result in zip(sam_records(mapping(case)), results(mapping(case)), strict=True):
        read, qualities = reads[result["a"]]
        assert (record.query_name, record.reference_name) == (result["a"], result["b"])
        assert record.header.get_reference_length(result["b"]) == len(references[result["b"]])
        assert record.is_reverse == (result["strand"] == "-")
        assert (record.reference_start + 1, record.reference_end) == (result["b_start"], result["b_end"])
        assert record.query_alignment_sequence == result["aligned_a"].replace("-", "")
        assert record.infer_read_length() == len(read)
        kept = slice(3, 117) if "range" in case else slice(None)
        assert record.get_forward_sequence() == read[kept]
        assert list(record.get_forward_qualities()) == qualities[kept]
        clips = re.match(r"(?:(\d+)H)?(?:(\d+)S)?", record.cigarstring).groups(0)
        assert sum(map(int, clips)) == (len(read) - result["a_end"] if record.is_reverse else result["a_start"] - 1)
        assert record.get_tag("ZF") == result["score"]
        assert record.get_tag("AS") - result["score"] in (0, 0.5)


@pytest.mark.parametrize("case", CASES)
def test_samtools_recomputes_the_same_edit_distances(case):
    ours = [record.get_tag("NM") for record in sam_records(mapping(case))]
    write("bare.sam", re.sub(r"\tNM:i:\d+", "", output(f"{mapping(case)} --format sam")))
    assert [int(count) for count in re.findall(r"NM:i:(\d+)", pysam.calmd("bare.sam", "refs.fa"))] == ours


def test_biopython_reads_sam():
    line = mapping("local")
    found = Align.parse(io.StringIO(output(f"{line} --format sam")), "sam")
    for alignment, result in zip(found, results(line), strict=True):
        assert alignment[1] == result["aligned_a"]
        assert sorted(alignment.coordinates[1, [0, -1]]) == [result["a_start"] - 1, result["a_end"]]


def test_the_best_hit_of_each_query_is_its_primary():
    records = sam_records(mapping("local"))
    primaries = [(each.query_name, each.reference_name, each.flag) for each in records if not each.is_secondary]
    assert primaries == [(f"read{number}", f"ref{number % 3}", 16 * (number % 2)) for number in range(6)]
    assert len(records) == 18
    paf = [row.split("\t") for row in output(f"{mapping('local')} --format paf").splitlines()]
    assert [row[12] for row in paf] == ["tp:A:S" if each.is_secondary else "tp:A:P" for each in records]


@pytest.mark.filterwarnings("ignore:.*duplicate id")
def test_queries_with_one_id_stay_apart_and_a_tie_goes_to_the_first():
    write("a.fa", ">q\nACGT\n>q\nACGT\n")
    write("b.fa", ">s\nACGT\n>t\nACGT\n")
    with pytest.warns(SeqcmpWarning, match="two reads are named q"):
        assert [row[:3] for row in sam_rows("align local a.fa b.fa")] == [["q", "0", "s"], ["q", "256", "t"]] * 2


def test_a_query_is_unmapped_once_and_only_if_nothing_aligns():
    write("a.fq", "@none\nAAAA\n+\nABCD\n@one\nGGGG\n+\nIIII\n")
    write("b.fa", ">s\nCCCC\n>t\nCCGG\n")
    unmapped, mapped = sam_records("align local a.fq b.fa")
    assert unmapped.to_string() == "none\t4\t*\t0\t0\t*\t*\t0\t0\tAAAA\tABCD"
    assert (mapped.flag, mapped.reference_name) == (0, "t")
    assert [row.split("\t")[0] for row in output("align local a.fq b.fa --format paf").splitlines()] == ["one"]


@pytest.mark.parametrize("pair", ["'' ACGT", "ACGT ''", "AA CC --match 1 --mismatch -9 --gap 1"])
def test_gaps_alone_are_no_placement(pair):
    (record,) = sam_records(f"align global -s {pair}")
    assert record.is_unmapped


def test_sam_spells_rna_as_dna_and_counts_an_ambiguous_base_as_a_difference():
    (row,) = sam_rows("align global -s acguNacguacgu ACGUNACGUACGU --alphabet rna")
    assert (row[5], row[9], row[11]) == ("13=", "ACGTNACGTACGT", "NM:i:1")


def test_a_score_too_large_for_the_integer_tag_keeps_the_float_one():
    (record,) = sam_records("align global -s ACGT ACGT --match 1000000000")
    assert dict(record.get_tags()) == {"NM": 0, "ZF": 4e9}


@pytest.mark.parametrize("case", CASES)
def test_paf_is_zero_based_on_the_forward_strands(case, files):
    reads, references = files
    rows = output(f"{mapping(case)} --format paf").splitlines()
    for row, result in zip(rows, results(mapping(case)), strict=True):
        a, a_length, a_start, a_end, strand, b, b_length, b_start, b_end, same, length, _, *tags = row.split("\t")
        query, target = reads[a][0], references[b]
        assert (int(a_length), int(b_length)) == (len(query), len(target))
        part = query[int(a_start) : int(a_end)]
        assert (reverse_complement(part) if strand == "-" else part) == result["aligned_a"].replace("-", "")
        assert target[int(b_start) : int(b_end)] == result["aligned_b"].replace("-", "")
        assert (int(same), int(length)) == (result["identities"], result["length"])
        assert tags[-1] == f"cg:Z:{result['cigar']}"


@pytest.mark.parametrize("read", ["read1", "read4"])
@pytest.mark.parametrize("a_range", ["", "--a-range 4-117"])
@pytest.mark.parametrize("mode", MODES)
def test_biopython_reads_emboss(mode, a_range, read, files):
    # B ends soon after A, since Biopython fails on a second line of gaps in a reversed row, needle's too.
    case = f"{mode} {a_range} --b-range 11-280"
    reads, references = files
    line = f"{mapping(case)} --a-id {read} --b-id ref1"
    found = Align.parse(io.StringIO(output(f"{line} --format emboss")), "emboss")
    rows = [str(record.seq) for record in SeqIO.parse(io.StringIO(output(f"{line} --format fasta")), "fasta")]
    for alignment, result, *pair in zip(found, results(line), rows[::2], rows[1::2], strict=True):
        assert [record.id for record in alignment.sequences] == [result["a"], result["b"]]
        assert [row.replace("-", "") for row in pair] == [
            spanned(reads[result["a"]][0], alignment.coordinates[0]),
            spanned(references[result["b"]], alignment.coordinates[1]),
        ]
        assert alignment[1] == pair[1]
        assert result["aligned_a"] in pair[0]
        assert alignment.annotations["Score"] == result["score"]
        assert alignment.annotations["Gaps"] == "".join(pair).count("-")
        assert alignment.column_annotations["emboss_consensus"].count("|") == result["identities"]


def spanned(letters, coordinates):
    start, end = coordinates[0], coordinates[-1]
    return letters[start:end] if start < end else reverse_complement(letters[end:start])


def test_emboss_has_the_figures_and_the_layout_of_needle():
    text = output(f"align overlap {GLOBINS} --format emboss")
    assert "# Matrix: EBLOSUM62\n# Gap_penalty: 10.0\n# Extend_penalty: 0.5\n#\n# Length: 149\n" in text
    assert "# Identity:      65/149 (43.6%)\n# Similarity:    90/149 (60.4%)\n# Gaps:           9/149 ( 6.0%)\n" in text
    assert "\nsp|P69905|HBA      1 MV-LSPADKTNVKAAWGKVGAHAGEYGAEALERMFLSFPTTKTYFPHF-D     48\n" in text
    assert AlignIO.read(io.StringIO(text), "emboss").annotations["score"] == 292.5


def test_emboss_makes_room_for_long_names_and_large_positions():
    write("long.fa", f">a_name_of_more_than_thirteen\n{'A' * 1_234_560}CCGGCCGG\n")
    write("short.fa", ">chr1:5-12\nCCGGCCGG\n")
    with pytest.warns(SeqcmpWarning, match="colon"):
        text = output("align local short.fa long.fa --b-range 1234500-1234568 --format emboss")
    alignment = Align.read(io.StringIO(text), "emboss")
    assert [record.id for record in alignment.sequences] == ["chr1_5-12", "a_name_of_more_than_thirteen"]
    assert alignment.coordinates.tolist() == [[0, 8], [1_234_560, 1_234_568]]


@pytest.mark.parametrize("case", MODES)
@pytest.mark.filterwarnings("ignore:.*several Clustal alignments")
def test_biopython_reads_clustal(case):
    found = AlignIO.parse(io.StringIO(output(f"{mapping(case)} --format clustal")), "clustal")
    for alignment, result in zip(found, results(mapping(case)), strict=True):
        assert [(row.id, row.seq) for row in alignment] == [(result[side], result[f"aligned_{side}"]) for side in "ab"]
        assert alignment.column_annotations["clustal_consensus"].count("*") == result["identities"]


def test_clustal_marks_groups_of_amino_acids():
    alignment = Align.read(
        io.StringIO(output("align global -s WSCWHHH wTAPHH --alphabet protein --format clustal")), "clustal"
    )
    assert alignment.column_annotations["clustal_consensus"].replace(" ", "") == "*:.**"


@pytest.mark.parametrize("name", ["clustal", "emboss"])
def test_an_empty_alignment_is_left_out_with_a_warning(name):
    write("b.fa", ">s\nCCCC\n>t\nAAAA\n")
    with pytest.warns(SeqcmpWarning, match="empty alignment"):
        text = output(f"align local - b.fa --format {name}", ">q\nAAAA\n")
    assert [row.id for row in AlignIO.read(io.StringIO(text), name)] == ["q", "t"]


@pytest.mark.parametrize("name", ["fasta", "clustal", "emboss", "sam", "paf"])
@pytest.mark.parametrize("inputs", ["reads.fq refs.fa", "reads.fq", "reads.fq reads.fq --paired"])
@pytest.mark.filterwarnings("ignore:.*several Clustal alignments")
def test_shards_join_into_the_whole(name, inputs):
    line = f"align local {inputs} --strand both --format {name}"
    assert "".join(output(f"{line} --shard {part}/7") for part in range(1, 8)) == output(line)


@pytest.mark.parametrize(
    ("name", "a", "b", "words"),
    [
        ("sam", "q@1", "t", "none of them @"),
        ("sam", "*", "t", "is not *"),
        ("sam", "q" * 255, "t", "254"),
        ("sam", "q", "t(1)", "bracket"),
        ("sam", "q", "=t", "does not start"),
        ("sam", "q", "t\nACGT\n>t", "two references"),
        ("paf", "q", "t\x1b[m", "printable"),
        ("emboss", "q\x07", "t", "printable"),
        ("clustal", "CLUSTAL", "t", "for a row"),
        ("clustal", "q", "#t", "for a row"),
    ],
)
@pytest.mark.filterwarnings("ignore:.*duplicate id")
def test_a_name_that_a_format_cannot_hold_is_refused(name, a, b, words):
    write("a.fa", f">{a}\nACGT\n")
    write("b.fa", f">{b}\nACGT\n")
    message = refusal(f"align global a.fa b.fa --format {name}")
    assert "cannot hold the id" in message
    assert words in message


@pytest.mark.parametrize(
    ("line", "words"),
    [
        (f"{GLOBINS} --format sam", "only nucleotides"),
        ("-s kitten sitting --format sam", "only nucleotides"),
        ("-s 'two words' words --format emboss", "' '"),
        ("-s café cafe --format clustal", "'é'"),
        *((f"-s re-do redo --format {name}", "as a gap") for name in ("fasta", "clustal", "emboss")),
    ],
)
def test_letters_that_a_format_cannot_hold_are_refused(line, words):
    assert words in refusal(f"align global {line}")
