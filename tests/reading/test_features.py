"""Topology and CDS features, from every format that has them."""

import io
import pickle

import pytest
from Bio import SeqIO
from Bio.Seq import Seq
from Bio.SeqRecord import SeqRecord
from input_files import FASTA, snapgene

from seqcmp import SeqcmpError, SeqcmpWarning
from seqcmp.api.arguments import records_of
from seqcmp.model.features import CodingFeature
from seqcmp.model.record import Record
from seqcmp.reading.annotation_files import annotated, read_annotations

LETTERS = "ATGGCTAAAC" * 9
WANTED = (
    CodingFeature("plain", ((0, 9, 1),), transl_table=11),
    CodingFeature("T_2", ((30, 36, -1), (20, 26, -1)), codon_start=2, partial_start=True),
    CodingFeature("slips", ((40, 49, 1), (48, 57, 1)), slippage=True),
    CodingFeature("round", ((84, 90, 1), (0, 6, 1))),
    CodingFeature("back", ((0, 3, -1), (81, 90, -1)), pseudo=True),
)
TABLE = [
    ("gene", "1..9", '/gene="plain"'),
    ("CDS", "1..9", '/locus_tag="T_1"', '/note="on two', 'lines"', '/gene="plain"', "/transl_table=11"),
    ("CDS", "complement(join(21..26,", "31..>36))", '/locus_tag="T_2"', "/codon_start=2"),
    ("CDS", "join(41..49,49..57)", '/gene="slips"', "/ribosomal_slippage"),
    ("CDS", "join(85..90,1..6)", '/label="round"'),
    ("CDS", "complement(82..3)", '/product="back"', "/pseudo"),
]


def feature_lines(table, margin):
    return "".join(f"{margin}   {key * (at == 0):16}{line}\n" for key, *lines in table for at, line in enumerate(lines))


def genbank(table=TABLE, letters=LETTERS, topology="circular"):
    return (
        f"LOCUS       p                       {len(letters):4} bp    DNA     {topology:8} SYN 01-JAN-2020\n"
        f"FEATURES             Location/Qualifiers\n{feature_lines(table, '  ')}ORIGIN\n        1 {letters}\n//\n"
    )


def gff3(*rows):
    return "##gff-version 3\n" + "".join("p\t.\t{}\t{}\t{}\t.\t{}\t{}\t{}\n".format(*row.split(" ", 5)) for row in rows)


GFF3 = gff3(
    "region 1 90 + . ID=p;Is_circular=true",
    "gene 1 9 + . ID=g1;Name=plain",
    "mRNA 1 9 + . ID=m1;Parent=g1",
    "CDS 1 9 + 0 ID=c1;Parent=m1;Name=NP_1;transl_table=11",
    "CDS 21 26 - 1 ID=c2;locus_tag=T%5F2",
    "CDS 31 36 - 1 ID=c2;locus_tag=T%5F2;end_range=36,.",
    "CDS 41 49 + 0 ID=c3;gene=slips;exception=ribosomal slippage",
    "CDS 49 57 + 0 ID=c3;gene=slips;exception=ribosomal slippage",
    "CDS 1 6 + 0 ID=round",
    "CDS 85 90 + 0 ID=round",
    "CDS 82 93 - 0 Name=back;pseudo=true",
)
FILES = {
    "genbank": genbank(),
    "embl": f"ID   p; SV ; circular; DNA; STD; SYN; 90 BP.\nFH   Key\n"
    f"{feature_lines(TABLE, 'FT')}XX\nSQ   \n {LETTERS}\n//\n",
    "gff3": f"{GFF3}##FASTA\n>p\n{LETTERS}\n",
}


@pytest.mark.parametrize("name", FILES)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", " \n\n"])
def test_features_of_a_record(files, name, line_end):
    (record,) = files.records(FILES[name].replace("\n", line_end), keep_features=True)
    assert (record.circular, record.features) == (True, WANTED)
    assert pickle.loads(pickle.dumps(record)) == record


@pytest.mark.parametrize("name", FILES)
def test_topology_is_always_read_and_features_on_request(files, name):
    (record,) = files.records(FILES[name].replace("21", "twenty-one"))
    assert (record.circular, record.features) == (True, ())
    (record,) = files.records(FILES[name].replace("Is_circular=true", "").replace("circular", "linear"))
    assert not record.circular


@pytest.mark.parametrize("name", FILES)
def test_annotation_file(files, name):
    without_letters = FILES[name].partition("##FASTA")[0].replace(f"ORIGIN\n        1 {LETTERS}\n", "")
    ((record_id, annotation),) = read_annotations(*files.paths(without_letters)).items()
    record = annotated(Record(record_id, LETTERS), annotation, "1.in")
    assert (record.id, record.circular, record.features) == ("p", True, WANTED)


def test_file_that_is_no_annotation(files):
    with pytest.raises(SeqcmpError, match="is no annotation"):
        read_annotations(*files.paths(FASTA))


def test_range_keeps_the_positions_of_the_whole_and_is_no_circle(files):
    part, whole = files.records(genbank(), genbank(), keep_features=True, a_range="11-50", b_range="1-90")
    assert (part.features, part.circular, whole.circular) == (WANTED, False, True)


def test_features_follow_their_letters_when_gaps_are_dropped(files):
    (record,) = files.records(genbank([("CDS", "5..13")], "AC--ATG---AAATT"), keep_features=True)
    assert record.features == (CodingFeature("CDS_5", ((2, 8, 1),)),)


@pytest.mark.parametrize(
    "bad",
    [
        ["one..two"],
        ["80..99"],
        ["85..6"],
        ["join(1..3,X1.1:5..9)"],
        ["1..9", "/codon_start=4"],
        ["1..9", "/transl_table=8"],
        ["1..9", '/note="never closed'],
        ["?..9"],
    ],
)
def test_bad_feature_is_left_out_alone(files, bad):
    with pytest.warns(SeqcmpWarning, match="a CDS is left out"):
        (record,) = files.records(genbank([("CDS", *bad), TABLE[1]], topology="linear"), keep_features=True)
    assert record.features == WANTED[:1]


@pytest.mark.parametrize("bad", ["CDS x 9 + 0 ID=b", "CDS 9 1 + 0 ID=b", "CDS 1 9 . 0 ID=b", "CDS 1 99 + 0 ID=b"])
def test_bad_row_of_gff3_is_left_out_alone(files, bad):
    with pytest.warns(SeqcmpWarning, match="a CDS is left out"):
        (record,) = files.records(gff3(bad, "CDS 1 9 + 0 ID=a") + f">p\n{LETTERS}", keep_features=True)
    assert [feature.name for feature in record.features] == ["a"]


@pytest.mark.parametrize(
    ("rows", "wanted"),
    [
        (["mRNA 1 30 + . ID=m", "CDS 21 26 + 0 ID=x;Parent=m", "CDS 1 6 + 0 ID=y;Parent=m"], [[0, 20]]),
        (["gene 1 30 + . ID=g", "CDS 1 6 + 0 ID=x;Parent=g", "CDS 21 26 + 0 ID=y;Parent=g"], [[0], [20]]),
        (["CDS 1 6 + 0 Parent=m,n", "CDS 21 26 + 0 Parent=m", "CDS 31 36 + 0 Parent=n"], [[0, 20], [0, 30]]),
        (["CDS 1 6 + 0 gene=a", "CDS 21 26 + 0 gene=a"], [[0], [20]]),
        (["CDS 21 26 - 0 ID=x", "CDS 1 6 + 0 ID=x"], [[20, 0]]),
    ],
)
def test_rows_of_gff3_that_make_one_cds(files, rows, wanted):
    features = read_annotations(*files.paths(gff3(*rows)))["p"].features
    assert [[part.start for part in feature.parts] for feature in features] == wanted


def test_snapgene(files):
    xml = (
        '<Features><Feature name="ori" type="rep_origin"><Segment range="1-5"/></Feature>'
        '<Feature name="AmpR" type="CDS" directionality="2"><Segment range="21-26"/><Segment range="31-36"/>'
        '<Q name="codon_start"><V int="2"/></Q></Feature>'
        '<Feature name="back" type="CDS" directionality="2"><Segment range="82-3"/></Feature></Features>'
    )
    (record,) = files.records(snapgene(LETTERS, xml), keep_features=True)
    assert record.circular
    assert record.features == (CodingFeature("AmpR", WANTED[1].parts, 2), CodingFeature("back", WANTED[4].parts))
    broken = snapgene(LETTERS, xml[:-1], circular=False)
    assert [(each.letters, each.circular) for each in files.records(broken)] == [(LETTERS, False)]
    with pytest.warns(SeqcmpWarning, match="features are malformed"):
        assert files.records(broken, keep_features=True)[0].features == ()


@pytest.mark.filterwarnings("ignore::Bio.BiopythonParserWarning")
def test_biopython_record():
    plasmid = SeqIO.read(io.StringIO(genbank()), "genbank")
    read = SeqRecord(Seq("AC-GT"), "r", letter_annotations={"phred_quality": [0, 10, 20, 30, 40]})
    _, (a, b) = records_of([plasmid, read], "auto", keep_features=True)
    assert (a.circular, a.features, a.qualities) == (True, WANTED, None)
    assert (b.circular, b.letters, b.qualities, b.had_gaps) == (False, "ACGT", "!+?I", True)
