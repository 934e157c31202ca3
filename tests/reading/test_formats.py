"""The forms that each format takes, beyond the one in FORMATS."""

import gzip
import io
import struct

import pytest
from input_files import BINARY_FORMATS, BOTH, COMPRESSORS, FASTA, FORMATS, ONE, PROTEIN, TWO, abi, snapgene, twobit

from seqcmp import SeqcmpError, SeqcmpWarning
from seqcmp.reading.inputs import open_inputs
from seqcmp.reading.settings import ReadSettings

ROW = "ACGTTCGTTCGGA-TACAGT"  # TWO, aligned to ONE


@pytest.mark.parametrize(
    ("text", "names"),
    [
        (f"2 20\nMesohippus{ONE}\nM. secundu{ROW}\n", ["Mesohippus", "M._secundu"]),
        (f"2 20\nsample_number_1 {ONE}\nsample_number_22\t{ROW.lower()}\n", ["sample_number_1", "sample_number_22"]),
        (f"2 20\nSeq 1     {ONE}\nSeq 2     {ROW}\n", ["Seq_1", "Seq_2"]),
        (f"2 20\n1 {ONE}\n2 {ROW}\n", ["1", "2"]),
        (f"2 20\none       {ONE[:12]}\n{ONE[12:]}\ntwo       {ROW[:12]}\n{ROW[12:]}\n", ["one", "two"]),
        (f"2 20\na_long_name_1\n{ONE}\n\na_long_name_2\n{ROW[:9]}\n{ROW[9:]}\n", ["a_long_name_1", "a_long_name_2"]),
        (f"2 20 I\none {ONE[:12]}\ntwo {ROW[:12]}\none {ONE[12:]}\ntwo {ROW[12:]}\n", ["one", "two"]),
        (f"2 20\none {ONE[:12]} 12\ntwo {ROW[:12]} 12\n13\n{ONE[12:]} 20\n{ROW[12:]} 20\n", ["one", "two"]),
        (f"2 20\none       {ONE}\ntwo       ....T...T....-......\n1\n(one,two);\n", ["one", "two"]),
    ],
)
def test_phylip(files, text, names):
    assert files.read(text, keep_gaps=True) == list(zip(names, [ONE, ROW], strict=True))


def test_phylip_that_fits_two_ways_follows_its_flag(files):
    lines = "".join(f"{PROTEIN[start : start + 20]}\n" for start in (0, 20, 40, 5))
    assert files.read("2 30 I\n" + lines)[0] == (PROTEIN[:10], PROTEIN[10:20] + PROTEIN[40:])
    assert files.read("2 30 S\n" + lines)[0] == (PROTEIN[:10], PROTEIN[10:40])


def test_nexus(files):
    text = (
        "#nexus\n[a [nested] comment; it's long]\nBEGIN TAXA; DIMENSIONS NTAX=3; TAXLABELS a b c; END;\n"
        "BEGIN CHARACTERS;\nTITLE x;\nDIMENSIONS NCHAR = 8;\n"
        "FORMAT DATATYPE = DNA MISSING=x GAP=~ MATCHCHAR=.;\nMATRIX\n"
        "'it''s (a) name' ACGT [two\nlines] ACGT\nstrain-2|b\n..x~\n..{AG}(C,T)\nc ?CGTACG.\n;\nEND;\n"
        "BEGIN TREES; TREE t = ((((a,b),c; END;\n"
    )
    assert files.read(text, keep_gaps=True) == [
        ("it's_(a)_name", "ACGTACGT"),
        ("strain-2|b", "ACN-ACRY"),
        ("c", "NCGTACGT"),
    ]


def test_nexus_match_character_in_the_first_row(files):
    text = "#NEXUS\nbegin data; dimensions ntax=2 nchar=3; format matchchar=.; matrix\na A.G\nb ..T\n; end;"
    assert files.read(text, keep_gaps=True) == [("a", "A-G"), ("b", "A-T")]


def test_msf_row_that_ends_early(files):
    text = FORMATS["msf"].replace("oo  Len: 20", "Len: 10").replace("two  GGA~T ACAGT\n", "")
    assert files.read(text, keep_gaps=True)[1] == ("two", TWO[:10] + "-" * 10)


@pytest.mark.parametrize(
    "text",
    [
        f"one,{ONE}\ntwo,{TWO}",
        f"one {ONE}\ntwo\t {TWO[:10]} {TWO[10:]}\n",
        f"\ufeffName;Sequence\r\none;{ONE}\r\n;\r\ntwo;{TWO.lower()}\r\n",
        f"Name\tSequence\r\none\t{ONE}\r\n\t\r\ntwo\t{TWO}\r\n".encode("utf-16"),
        f'sep=;\nOrder 7;;\n;;\n"Oligo";"Bases";"Tm"\n"one";"5\'-{ONE}-3\'";"55,1"\n"two";"{TWO}";"60"\n',
        f"Well,Sequence Name,Sequence (5'-3'),Notes\nA1,one,{ONE},\"two\nlines, or so\"\nA2,two,{TWO},\n",
        f",name,seq,reverse\n0,one,{ONE},{TWO}\n1,two,{TWO},{ONE}\n",
        f"# primers\n{ONE},one,20\n{TWO},two,19\n",
        f"#id\tsequence\none\t{ONE}\ntwo\t{TWO}\n",
        f"| name | sequence |\n|---|---|\n| one | {ONE} |\n| two | {TWO} |\n",
    ],
)
def test_table(files, text):
    assert files.read(text) == BOTH


def test_names_in_a_table(files):
    assert [name for name, _ in files.read(f"my oligo 1,{ONE}\n,{TWO}\n#3,{ONE}\n")] == ["my_oligo_1", "line2", "#3"]
    assert files.read(f"1\t{ONE}\n2\t{TWO}\n") == [("1", ONE), ("2", TWO)]
    assert files.read(f'"{ONE}"\n"{TWO}"\n') == [("line1", ONE), ("line2", TWO)]
    assert files.read(f"a,ACGT\nb,{ONE}\nc,{TWO}\n")[0] == ("a", "ACGT")
    assert files.read("id,sequence\na,SIINFEKL\nb,MKV\n") == [("a", "SIINFEKL"), ("b", "MKV")]
    assert files.read("a,kitten\nb,sitting\n", input_format="table", alphabet="text")[1] == ("b", "sitting")


def test_row_of_a_table_with_no_sequence(files):
    with pytest.warns(SeqcmpWarning, match="line 4 has no sequence in column 2"):
        assert files.read(FORMATS["table"] + "Total: 2,\n") == BOTH


def test_table_longer_than_its_head(files):
    rows = [(f"r{number}", ONE[number % 7 :]) for number in range(9000)]
    assert files.read("".join(f"{name}\t{letters}\n" for name, letters in rows)) == rows


@pytest.mark.parametrize(
    "text",
    [
        "state,capital\nWashington,Olympia\nCALIFORNIA,SACRAMENTO\n",
        "step,sequence\n1,first\n2,second\n",
        "Dear Ann,\nthe primer is\nas you said\nfwd ACGTACGTACGT\n",
        "3 4\n1 2 3 4\n5 6 7 8\n",
        "2 10\nhello world again\n",
        '<?xml version="1.0"?>\n<entry>a note</entry>\n',
        "WHAT?\n",
    ],
)
def test_text_that_resembles_a_format(files, text):
    assert files.read(text) == [("1.in", text)]


def test_lines(files, small_chunks):
    assert files.read(f"{TWO}\n\n; note\n{ONE.lower()}\nACG\n") == [("line1", TWO), ("line2", ONE), ("line3", "ACG")]
    assert files.read(f"5'-{ONE}-3'\n5'-{ONE}-3'\n") == [("line1", ONE), ("line2", ONE)]
    assert files.read(f"{ONE}\n{ONE}\n", input_format="lines") == [("line1", ONE), ("line2", ONE)]
    assert files.read(f"{TWO}\n{ONE}\n", input_format="raw") == [("1.in", TWO + ONE)]
    assert files.read(f"SIINFEKL\n{PROTEIN[:25]}\n") == [("line1", "SIINFEKL"), ("line2", PROTEIN[:25])]


def test_widths_of_lines_count_to_the_end_of_the_file(files, monkeypatch):
    assert len(files.read(f"{ONE}\n" * 5000 + f"{TWO}\n{ONE}\n")) == 5002
    monkeypatch.setattr("seqcmp.reading.limits.HEADER", 1000)
    assert files.read(f"{TWO * 20_000}\n{ONE * 20_000}\n") == [("line1", TWO * 20_000), ("line2", ONE * 20_000)]
    assert files.read(f"{ONE * 20_000}\n{TWO * 20_000}\n") == [("1.in", ONE * 20_000 + TWO * 20_000)]


@pytest.mark.parametrize(
    "text",
    [
        f"1 {ONE[:10]}\n11 {ONE[10:]}\n21 {TWO}\n",
        f"1\t{ONE}\n21\t{TWO}\n",
        f"{ONE}\t20\n{TWO}\t39\n",
        f"{ONE[:10]}\t{ONE[10:]}\n{TWO[:10]}\t{TWO[10:]}\n",
        f"        10         20\n{ONE[:10]} {ONE[10:]}\n        30\n{TWO[:10]} {TWO[10:]}\n",
    ],
)
def test_printed_sequence_is_neither_a_list_nor_a_table(files, text):
    assert files.read(text) == [("1.in", ONE + TWO)]


@pytest.mark.parametrize(
    ("name", "letters"),
    [
        *((name, ONE) for name in ("CLONE", "HBB", "ACTB", "seq1", "pUC19", "BRCA1_HUMAN")),
        *((name, PROTEIN) for name in ("HBA_HUMAN", "INSULIN", "KERATIN")),
    ],
)
def test_name_with_no_mark(files, name, letters):
    with pytest.warns(SeqcmpWarning, match="line 1 is taken for a title"):
        assert files.read(f"{name}\n{letters}\n") == [("1.in", letters)]


@pytest.mark.parametrize("accession", [".", "<unknown id>", "unknown"])
def test_genbank_with_no_accession(files, accession):
    text = (
        f"LOCUS       pTest  20 bp DNA\nDEFINITION  .\nACCESSION   {accession}\nVERSION     .\nORIGIN\n 1 {ONE}\n//\n"
    )
    (record,) = files.records(text)
    assert (record.id, record.description) == ("pTest", "")
    assert files.read(text.replace("pTest", ".")) == [("1.in", ONE)]


@pytest.mark.parametrize(
    ("header", "name"),
    [
        (
            "ID   HLA1; SV 2; standard; DNA; HUM; 60 BP.\nXX\nAC   HLA1;\nFH   Key\nFT   CDS                 1>..9\n",
            "HLA1.2",
        ),
        ("ID   A1; SV 1; linear; protein; PRT; SYN; 60 AA.\nXX\nAC   A1;\n", "A1.1"),
        ("ID   DI1       STANDARD;      PRT;   60 AA.\nXX\nAC   DI1;\n", "DI1"),
        ("ID   1ABC      Unannotated; unspecified; UNC;   60 AA.\nXX\nAC   1ABC;\nCO   join(B:1..60)\nXX\n", "1ABC"),
        ("ID   Rep-1 repbase;    DNA;    ORY; 60 BP.\nXX\nAC   .\n", "Rep-1"),
        ("ID   HBA_HUMAN   Reviewed;   60 AA.\n", "HBA_HUMAN"),
    ],
)
def test_dialects_of_embl(files, header, name):
    letters = PROTEIN if "AA." in header else ONE * 3
    sequence = f"SQ   SEQUENCE   60 AA;  1 MW;  0 CRC64;\n     {letters}\n//\n"
    assert files.read(header + sequence) == [(name, letters)]


def test_gff3_with_many_features(files):
    rows = "".join(f"one\t.\tgene\t1\t9\t.\t+\t.\tID=g{number}\n" for number in range(20_000))
    assert files.read(f"{rows}##FASTA\n{FASTA}") == BOTH


def test_uniprot_xml_on_one_long_line(files, small_chunks, monkeypatch):
    monkeypatch.setattr("seqcmp.reading.limits.HEADER", 12)
    assert files.read(FORMATS["uniprot-xml"].replace("\n", "")) == BOTH


def test_sanger_trace(files):
    (record,) = files.records(abi("ACGTNK", [0, 10, 20, 40, 62, 99], b"clone 7"))
    assert (record.id, record.letters, record.qualities) == ("clone_7", "ACGTNK", "!+5I_~")
    assert files.read(abi(ONE, [9] * 20, b"")) == [("1.in", ONE)]
    assert "no base calls" in files.refusal(abi(ONE, [9] * 20).replace(b"PBAS", b"DATA"))


@pytest.mark.parametrize("order", "<>")
def test_twobit(files, order):
    records = [*BOTH, ("three", "ACNNGTN")]
    assert files.read(twobit(records, order)) == records


@pytest.mark.parametrize("name", BINARY_FORMATS)
def test_binary_file_compressed_named_or_piped(files, monkeypatch, name):
    content = BINARY_FORMATS[name]
    wanted = files.read(content)
    assert wanted[0][1] == ONE
    assert files.read(gzip.compress(content)) == files.read(content, input_format=name) == wanted
    assert f"binary file, in {name} format" in files.refusal(content, input_format="text")
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(content)))
    assert next(iter(open_inputs(["-"], ReadSettings()).files[0])).letters == ONE


@pytest.mark.parametrize("name", BINARY_FORMATS)
def test_binary_file_cut_at_every_byte(files, name):
    content = BINARY_FORMATS[name]
    for end in range(13, len(content)):
        assert "truncated or malformed" in files.refusal(content[:end])


@pytest.mark.filterwarnings("ignore::seqcmp.SeqcmpWarning")
@pytest.mark.parametrize("name", BINARY_FORMATS)
def test_binary_file_with_a_huge_number_at_every_byte(files, name):
    content, refused = BINARY_FORMATS[name], 0
    for start in range(len(content)):
        try:
            records = files.read(content[:start] + struct.pack(">I", 0x7FFFFF7F) + content[start + 4 :], FASTA)
            assert all(len(letters) <= len(ONE) for _, letters in records)
        except SeqcmpError:
            refused += 1
    assert refused > 20


def test_entities_in_a_snapgene_file(files):
    assert "XML entities" in files.refusal(snapgene(ONE, '<!DOCTYPE a [<!ENTITY b "c">]><Features>&b;</Features>'))


def test_zstd_with_a_skippable_frame(files):
    assert files.read(b"\x50\x2a\x4d\x18\2\0\0\0xx" + COMPRESSORS["zstd"](FASTA.encode())) == BOTH


def test_missing_letters_and_inosine(files):
    assert files.read(">a\nCCIGTAAICTACIATTA\n>b\nAC??\n") == [("a", "CCNGTAANCTACNATTA"), ("b", "ACNN")]
    assert files.read(">a\nGGIGAYTTYYTIGARGC\n", FASTA)[0] == ("a", "GGNGAYTTYYTNGARGC")
    assert files.read(">a\nMKI?L\n") == [("a", "MKIXL")]
    assert files.read(f">a\n5\u2032-{ONE}-3\u2032\n") == [("a", ONE)]


def test_records_tell_that_gaps_were_dropped(files):
    assert [record.had_gaps for record in files.records(FORMATS["clustal"], a_range="1-2")] == [False, True]
    assert [record.had_gaps for record in files.records(FORMATS["clustal"], keep_gaps=True)] == [False, False]
