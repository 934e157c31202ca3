"""Bad input ends in one message that names the file, the place and the cause."""

import gzip
import io
import os
import random
import tarfile
import tracemalloc
import warnings
import zipfile

import pytest
from hypothesis import strategies as st
from input_files import BINARY_FORMATS, BOTH, COMPRESSORS, FASTA, FORMATS, PROTEIN, any_bytes_like

from seqcmp import SeqcmpError, SeqcmpWarning
from seqcmp.model.alphabet import AMINO_ACIDS, NUCLEOTIDES, Alphabet
from seqcmp.reading.inputs import open_inputs
from seqcmp.reading.settings import INPUT_FORMATS, ReadSettings

# A file cut within its first word, such as LOCUS or BZ, is a bare peptide.
FIRST_WORD = 12
# Formats that can take these files too.
ALIKE = {"embl": {"swiss"}, "swiss": {"embl"}, "gff3": {"fasta"}, "fasta": {"gff3"}, "pir": {"fasta"}}
DNA_LINE = "ACGT" * 15 + "\n"


def zipped(member):
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        archive.writestr(member, FASTA)
    return data.getvalue()


FAULTS = [
    (">a\nACGT\nAC$T\n", "line 3: stray character '$'"),
    ("title\r\n\r\n>a\r\nACGT\r\n;note\r\n\r\nAC!T\r\n", "line 7: stray character '!'"),
    (">a\rACGT\rAC1T\r", "line 3: stray character '1'"),
    (">a\n1ACGT\n", "line 2: stray character '1'"),
    (">a\nAC\u2013GT\n", "line 2: stray character '\u2013' (U+2013 EN DASH)"),
    (">a\nACGT\n\u0410CGT\n", "CYRILLIC CAPITAL LETTER A"),
    (">a\nAC\x1aGT\n", "line 2: stray character '\\x1a'"),
    (">a\nACGT>b\nACGT\n", "line 2: '>' inside a sequence line"),
    (">a\nACGT\ufeff>b\nACGT\n", "line 2: '>' inside a sequence line"),
    ("ACGTACGT\n>b\nACGT\n", "line 1: sequence before the first header"),
    ("ACGTACGT\n@b\nACGT\n+\nIIII\n", "line 1: sequence before the first header"),
    (f">a\n{DNA_LINE}ACET\n", "line 3: record a has the stray letter 'E'"),
    (f">a\nAC\n>b\n{DNA_LINE};fine\n{DNA_LINE}acqt\n>c\nAC\n", "line 7: record b has the stray letter 'Q'"),
    (f">a\n{DNA_LINE}ACGT*\n", "line 3: record a has the stray letter '*'"),
    (f"{DNA_LINE}AC$T\n", "line 2: stray character '$'"),
    (">a\nMKVL\nMy second file\n>b\nMKVL\n", "line 3: 'My second file' is words"),
    (">a a header that was\nwrapped onto two lines\nMKVL\n", "line 2: 'wrapped onto two lines' is words"),
    (">a\nMetValLeuSerPro\n", "line 2: 'MetValLeuSerPro' is words"),
    (f"\x1b[1m>gene coloured by some other program\x1b[0m\n{DNA_LINE * 2}", "line 1: stray character '\\x1b'"),
    (f'">p, quoted by a spreadsheet"\n{PROTEIN}\n{PROTEIN}\n', "line 1: stray character '\"'"),
    (">a\nATTCCC*GTAATC**TACGATTAAGTC\n", "line 2: record a has the stray letter '*'"),
    (">a\nATTCCCGTAAECTACGATTAAGTC\n", "line 2: record a has the stray letter 'E'"),
    (">a\n3'-ATTCCCGTAATC-5'\n", "line 2: the sequence is written from 3' to 5'"),
    ("3'-ATTCCCGTAATC-5'\n", "the sequence is written from 3' to 5'"),
    (f"CLONE\n{DNA_LINE}MUTANT\n{DNA_LINE}", "line 3: 'MUTANT' looks like a name"),
    (">P1;CRAB\nALPHA CRYSTALLIN\nMDITIHNP\n", "line 1: this PIR entry is truncated"),
    (f">P1;CRAB\n{PROTEIN}\n{PROTEIN}*\n", "line 2: a PIR entry has its title here"),
    (FORMATS["pir"].replace("GTTC", "G%TC"), "line 7: stray character '%'"),
    (f"name,forward,reverse\na,{DNA_LINE[:20]},{DNA_LINE}", "both columns 2 and 3"),
    (f"a {DNA_LINE[:20]} {DNA_LINE}", "both columns 2 and 3"),
    (f"a,ACG$TACGTACGT\nb,{DNA_LINE}c,{DNA_LINE}", "line 1: stray character '$'"),
    (f" 2 61\na         {DNA_LINE}b         {DNA_LINE}", "line 1: this PHYLIP alignment is truncated"),
    (FORMATS["phylip"].replace("GTTC", "G%TC"), "line 3: stray character '%'"),
    (
        " 2 30\n" + "MVLSPADKTNVKAAWGKVGA\nHAGEYGAEALERMFLSFPTT\nKTYFPHFDLSHGSAQVKGHG\nKKVADALTNAVAHVDDMPNA\n",
        "put I or S",
    ),
    ("#NEXUS\nbegin trees;\nend;\n", "no records in nexus format"),
    (FORMATS["nexus"].replace("[10]", "[10"), "line 7: this NEXUS comment has no ']'"),
    (FORMATS["nexus"].replace("GGA-", "GGA"), "line 5: this NEXUS record is truncated or malformed"),
    (FORMATS["nexus"].replace("two ACG", "'two ACG"), "the quote before a name is not closed"),
    (FORMATS["nexus"].replace("=dna", "=standard"), "not rows of nucleotides or amino acids"),
    (FORMATS["msf"].replace("GGA~", "GGA"), "line 3: this MSF record is truncated or malformed"),
    (FORMATS["msf"].replace("GGA~", "GGA%"), "line 15: stray character '%'"),
    (FORMATS["msf"].replace("Name: two", "two"), "line 12: the row 'two' has no 'Name:' line"),
    (f'a,{DNA_LINE[:20]},"a note\nb,{DNA_LINE}', "line 2: a quote above is not closed"),
    (FORMATS["gff3"].partition("##FASTA")[0], "GFF3 with no ##FASTA section"),
    (FORMATS["gff3"].replace("GTTC", "G%TC"), "line 8: stray character '%'"),
    (
        FORMATS["uniprot-xml"].replace("<uniprot", '<!DOCTYPE uniprot [<!ENTITY a "b">]><uniprot'),
        "line 2: XML entities",
    ),
    (FORMATS["uniprot-xml"].replace("two", "&a;"), "line 7: this UniProt XML record is truncated or malformed"),
    (FORMATS["uniprot-xml"].removesuffix("</uniprot>\n"), "UniProt XML is truncated"),
    ('<?xml version="1.0"?>\n<TSeqSet>\n', "XML that holds sequences"),
    ("r\t0\tchr\t1\t60\t12M\t*\t0\t0\tACGTACGTACGT\t*\n", "SAM"),
    ("@HD\tVN:1.6\n@SQ\tSN:r\tLN:20\n", "SAM"),
    ("  " + FORMATS["genbank"].replace("\n", "\n  "), "indented GenBank"),
    (FORMATS["fastq"].replace("TTCG", "TT$G"), "line 6: stray character '$'"),
    (FORMATS["fastq"].replace("55\n", "5\n"), "line 5: this FASTQ record is truncated"),
    (FORMATS["fastq"].replace("555", "5é5", 1), "line 8: 'é' is not a FASTQ quality"),
    (FORMATS["fastq"].rstrip() + FORMATS["fastq"], "line 5: this FASTQ record"),
    (FORMATS["fastq"] + FASTA, "line 5: this FASTQ record"),
    (FORMATS["genbank"].replace("gttc", "g%tc"), "line 15: stray character '%'"),
    (FORMATS["genbank"].replace("gttc", "gtc"), "line 9: this GenBank entry states 19 letters but has 17"),
    (FORMATS["genbank"].replace("//\n", "", 1), "line 1: this GenBank entry is truncated"),
    (FORMATS["genbank"].replace("ORIGIN", "CONTIG"), "line 1: this GenBank entry has no sequence"),
    (FORMATS["genbank"] + FASTA, "line 17: this is not part of any GenBank entry"),
    (FORMATS["embl"].replace("gttc", "g%tc"), "line 17: stray character '%'"),
    (FORMATS["swiss"].replace("gttc", "g%tc"), "line 11: stray character '%'"),
    (FORMATS["clustal"].replace("GGA-", "GGA$"), "line 8: stray character '$'"),
    (FORMATS["clustal"].replace("GGA-", "GGA"), "line 8: this Clustal record is truncated or malformed"),
    (FORMATS["stockholm"].replace("GGA.", "GGA$"), "line 8: stray character '$'"),
]


@pytest.mark.parametrize(("content", "message"), FAULTS)
def test_fault_is_named_with_its_line(files, content, message):
    assert files.refusal(content).startswith("1.in")
    assert message in files.refusal(content)


@pytest.mark.parametrize(("content", "message"), FAULTS)
def test_lines_are_counted_across_chunks(files, small_chunks, content, message):
    assert message in files.refusal(content)


@pytest.mark.parametrize("bad", ["AC$T", "ACET"])
def test_fault_far_into_a_file(files, bad):
    records = "".join(f">r{number}\n{DNA_LINE}" for number in range(5000))
    assert "line 10003:" in files.refusal(f"{records}>bad\n{DNA_LINE}{bad}\n>last\nAC\n")
    reads = "".join(f"@r{number}\n{DNA_LINE}+\n{'I' * 60}\n" for number in range(2000))
    assert "line 8002:" in files.refusal(f"{reads}@bad\n{bad}\n+\nIIII\n{reads.replace('r', 's')}")
    assert "line 7997:" in files.refusal(f"{reads}a stray line\n{reads.replace('r', 's')}")
    assert "line 5002:" in files.refusal(f">long\n{DNA_LINE * 5000}{bad}\n{DNA_LINE * 5000}")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "is empty"),
        (b"\xef\xbb\xbf \r\n", "is empty"),
        (gzip.compress(b""), "is empty"),
        (b"\x7fELF\x02\x01\x01\0\0\0", "binary"),
        (random.Random(1).randbytes(300).replace(b"\0", b"x"), "binary"),
        (b"{\\rtf1\\ansi >a\\par ACGT}", "word-processor"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "word-processor"),
        (zipped("word/document.xml"), "word-processor"),
        (zipped("a.fa"), "zip archive"),
        (gzip.compress(tarfile.TarInfo("a.fa").tobuf()), "tar archive"),
        (b"%PDF-1.7\n", "PDF"),
        (b"\x28\xb5\x2f\xfd\x04", "the zstd data is truncated"),
        (FASTA.encode("utf-16")[:-1], "UTF-16"),
        (b"<html><title>404 Not Found</title></html>\n", "is text"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_file_of_the_wrong_kind(files, content, message):
    refusal = files.refusal(content, FASTA)
    assert "1.in" in refusal
    assert message in refusal


def test_paths_that_cannot_be_read(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "genes.fa").write_text(FASTA)
    os.mkfifo("pipe")
    for arguments, message in [
        (["."], "is a directory"),
        (["gene.fa"], "no such file; did you mean genes.fa"),
        (["ACGT"], "add --strings"),
        (["ACGT" * 500], "add --strings"),
        (["pipe", "./pipe"], "only once"),
        (["-", "-"], "only once"),
    ]:
        with pytest.raises(SeqcmpError, match=message):
            open_inputs(arguments, ReadSettings())


@pytest.mark.parametrize("name", FORMATS)
def test_naming_the_wrong_format(files, name):
    for other in {*FORMATS, *BINARY_FORMATS} - {name} - ALIKE.get(name, set()):
        assert files.refusal(FORMATS[name], input_format=other).startswith("1.in")


@pytest.mark.parametrize("compress", COMPRESSORS.values())
def test_archive_cut_or_damaged_at_every_byte(files, compress):
    first, second = compress(FASTA[:33].encode()), compress(FASTA[33:].encode())
    data = first + second
    for end in set(range(3, len(data))) - {len(first)}:
        assert "1.in" in files.refusal(data[:end], FASTA)
    for place in range(len(first), len(data)):
        damaged = data[:place] + bytes([data[place] ^ 0x10]) + data[place + 1 :]
        assert outcome(files, damaged) in (None, BOTH)


def outcome(files, content):
    """The records of a file that is compared with a good one, or None if it is refused."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", SeqcmpWarning)
        try:
            return files.read(content, FASTA)[:-2]
        except SeqcmpError:
            return None


@pytest.mark.parametrize(
    "name", ["fastq", "genbank", "embl", "swiss", "stockholm", "pir", "uniprot-xml", "phylip", "nexus", "msf"]
)
def test_file_cut_at_every_byte_gives_whole_records_or_an_error(files, name):
    text = FORMATS[name]
    accepted = [records for end in range(FIRST_WORD, len(text)) if (records := outcome(files, text[:end]))]
    assert accepted
    assert all(records in (BOTH[:1], BOTH) for records in accepted)


@pytest.mark.parametrize("name", ["fasta", "clustal"])
def test_file_with_no_end_mark_cut_at_every_byte_gives_a_prefix_or_an_error(files, name):
    text = FORMATS[name]
    for end in range(FIRST_WORD, len(text)):
        for (_, letters), (_, whole) in zip(outcome(files, text[:end]) or [], BOTH, strict=False):
            assert whole.startswith(letters)


@pytest.mark.parametrize(
    ("start", "repeated", "message"),
    [
        (">a\n", "A", "the record"),
        (">a\n", DNA_LINE, "the record"),
        (">a\n", "-", "the record"),
        (">", "a", "the header or comment"),
        (">a\n", "\n", "no sequence"),
        (">a\n", "; comment\n", "no sequence"),
        ("", " ", "the content"),
        ("", "Some text.\n", "the content"),
        ("@a\n", DNA_LINE, "the record"),
        ("@a\n", "A", "the line"),
        ("@a\nA\n+\nI\n", "\n", "no sequence"),
        ("LOCUS       a\n", "COMMENT     x\n", "the entry"),
        (DNA_LINE, DNA_LINE, "the record"),
        (DNA_LINE, "\n", "no sequence"),
        (DNA_LINE + "AC\nACGT\n", "; comment\n", "no sequence"),
        (FORMATS["table"], ",\n", "no sequence"),
        (FORMATS["table"], ",", "the line"),
        (">P1;a\n\n", DNA_LINE, "the entry"),
        ("<uniprot><entry>", "<a>", "the entry"),
        ("##gff-version 3\n", "#\n", "no features"),
        ("##gff-version 3\n", "a\t.\tgene\t1\t2\t.\t+\t.\tID=a\n", "the annotation"),
        ("2 60\na " + DNA_LINE, DNA_LINE, "the content"),
        ("#NEXUS\n", "[\n", "the content"),
        (FORMATS["msf"], "one ACGT\n", "the content"),
        ("ABIF\0", "\0", "the content"),
        ("\t\0\0\0\x0eSnapGene", "\0", "the content"),
        ("C'A\x1a", "\0", "the content"),
        ("CLUSTAL W\n\n", "a ACGT\n", "the content"),
    ],
)
def test_archive_that_expands_past_a_limit(files, monkeypatch, start, repeated, message):
    for name in "RECORD", "ENTRY", "SMALL_ENTRY", "ANNOTATION", "ALIGNMENT", "BINARY_FILE", "HEADER", "FILLER":
        monkeypatch.setattr(f"seqcmp.reading.limits.{name}", 100_000 if name in ("HEADER", "FILLER") else 400_000)
    monkeypatch.setattr("seqcmp.reading.archives._EXPANDED_SIZE", 1 << 15)
    member = gzip.compress(repeated.encode() * (1_000_000 // len(repeated)), 1)
    files.records(*FORMATS.values(), *BINARY_FORMATS.values())  # so that imports are not counted
    tracemalloc.start()
    try:
        refusal = files.refusal(gzip.compress(start.encode()) + member * 100)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert f"{message} is past the limit" in refusal
    assert peak < 10_000_000


@pytest.mark.filterwarnings("ignore::seqcmp.SeqcmpWarning")
@pytest.mark.parametrize("input_format", INPUT_FORMATS)
@any_bytes_like(*FORMATS.values(), *BINARY_FORMATS.values(), alphabet=st.sampled_from(["auto", "auto", "dna", "text"]))
def test_any_bytes_end_in_records_or_in_our_error(files, input_format, content, alphabet):
    try:
        inputs = files.open(content, input_format=input_format, alphabet=alphabet, keep_features=True)
        records = list(inputs.files[0])
    except SeqcmpError as error:
        assert "\n" not in str(error)
        return
    assert records
    if inputs.alphabet is not Alphabet.TEXT:
        allowed = set(NUCLEOTIDES + "U" if inputs.alphabet.is_nucleic else AMINO_ACIDS)
        assert all(record.id and set(record.letters) <= allowed for record in records)
