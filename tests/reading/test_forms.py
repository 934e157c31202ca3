"""Every way of saving the same sequences gives the same records."""

import gzip
import io
import os
import random
import threading

import pytest
from Bio import bgzf
from input_files import BOTH, COMPRESSORS, FASTA, FORMATS, ONE, PROTEIN, TWO

from seqcmp import SeqcmpWarning
from seqcmp.model.alphabet import Alphabet
from seqcmp.reading.inputs import open_inputs
from seqcmp.reading.settings import INPUT_FORMATS, ReadSettings
from seqcmp.reading.text import read_text

SAVED = {
    "as is": str.encode,
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16, big-endian": lambda text: ("\ufeff" + text).encode("utf-16-be"),
    "UTF-16, no mark": lambda text: text.encode("utf-16-le"),
    "UTF-32": lambda text: text.encode("utf-32"),
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "CR": lambda text: text.replace("\n", "\r"),
    "no final newline": str.rstrip,
    "DOS end of file": lambda text: text + "\x1a",
    "blank lines around": lambda text: f"\n \n{text}\n\t\n",
    "title": lambda text: f"My sequences, 2 of them\n\n{text}",
    "no-break spaces": lambda text: text.replace(" ", "\xa0"),
    "trailing blanks": lambda text: text.replace("\n", " \t\n"),
    **{name: lambda text, compress=compress: compress(text.encode()) for name, compress in COMPRESSORS.items()},
    "gzip twice": lambda text: gzip.compress(gzip.compress(text.encode())),
}
FASTA_FORMS = {
    "mark mid-file": FASTA.replace(">", "\ufeff>"),
    "Latin-1": FASTA.replace("first", "protéine").encode("latin-1"),
    "Latin-1 no-break space": FASTA.replace("GGA", "G\xa0GA").encode("latin-1"),
    "blank lines": FASTA.replace("\n", "\n\n"),
    "comments": ";by hand\n# 2020\n" + FASTA.replace("\nGGA", "\n; see > below\n #x\nGGA"),
    "indented": "  " + FASTA.replace("\n", "\n\t "),
    "spaces": FASTA.replace("CG", "C \tG\xa0\u2009\u200b"),
    "numbers": f">one\nORIGIN\n   1 {ONE[:10]} 10\n  11 {ONE[10:]}\n//\n>two\n     10     20\n1,001 {TWO}\n",
    "lower case": FASTA.lower(),
    "U for T": FASTA.replace("GT", "GU"),
    "gaps": FASTA.replace("CG", "C-.G"),
    "space after >": FASTA.replace(">", "> "),
    "tab after id": FASTA.replace(" first", "\tfirst"),
    "line separator in header": FASTA.replace("first", "a\u2028b\x0cc\x01d"),
}


@pytest.mark.parametrize("way", SAVED)
@pytest.mark.parametrize("name", FORMATS)
def test_every_format_saved_in_every_way(files, name, way):
    assert files.read(SAVED[way](FORMATS[name])) == BOTH


@pytest.mark.parametrize("name", FORMATS)
def test_format_can_be_named(files, name):
    assert name in INPUT_FORMATS
    assert files.read(FORMATS[name], input_format=name) == BOTH


@pytest.mark.parametrize("form", FASTA_FORMS)
def test_fasta_forms(files, form):
    assert files.read(FASTA_FORMS[form]) == BOTH


@pytest.mark.parametrize("content", [*FORMATS.values(), *FASTA_FORMS.values(), FASTA.replace("\n", "\r\n")])
def test_edges_of_chunks_change_nothing(files, small_chunks, content):
    assert files.read(content) == BOTH


@pytest.mark.parametrize("name", [name for name in FORMATS if name != "gff3"])
def test_joined_files_keep_all_records_and_warn_of_duplicates(files, name):
    with pytest.warns(SeqcmpWarning, match="duplicate id"):
        assert files.read(FORMATS[name] + "\ufeff" + FORMATS[name]) == BOTH * 2


@pytest.mark.parametrize("compress", COMPRESSORS.values())
def test_archives_of_several_members(files, small_chunks, compress):
    data = FASTA.encode()
    assert files.read(compress(data[:15]) + compress(b"") + compress(data[15:]) + bytes(40)) == BOTH


def test_bgzip(files, tmp_path):
    with bgzf.BgzfWriter(tmp_path / "x.gz") as writer:
        writer.write(FASTA.encode())
    data = (tmp_path / "x.gz").read_bytes()
    assert files.read(data) == BOTH
    assert "truncated" in files.refusal(data[:-28])  # without the empty block that ends it


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252", "utf-16"])
def test_descriptions_are_kept_as_text(files, encoding):
    description = "“protéine” [organism=Homo sapiens]\t\x1b[31m >x"
    (record,) = files.records(f">chr1:100:200 {description}\nACGT\n".encode(encoding))
    assert (record.id, record.description) == ("chr1:100:200", description)


@pytest.mark.parametrize("text", ["ACGTA\nCGTAC\n", "  1 acgta cgtac\n", "; note\nACGU-ACGUAC", "acgtacgtac\r\n"])
def test_bare_sequence(files, text):
    assert files.read(text, ">r\nACGT\n")[0] == ("1.in", "ACGTACGTAC")
    assert files.read(text, "ACGT")[0] == ("1.in", "ACGTACGTAC")


@pytest.mark.parametrize("text", [PROTEIN, PROTEIN.lower(), f"1 {PROTEIN[:10]} {PROTEIN[10:]}\n"])
def test_bare_protein(files, text):
    assert files.read(text, f">p\n{PROTEIN}\n")[0] == ("1.in", PROTEIN)


@pytest.mark.parametrize("title", ["My sequence", "; note\n\ninsulin", "clone 7, exon 2:"])
@pytest.mark.parametrize("letters", [PROTEIN, ONE.lower() * 3])
def test_title_above_a_bare_sequence(files, small_chunks, title, letters):
    for other in letters, f">r\n{letters}":
        with pytest.warns(SeqcmpWarning, match=r"1.in, line \d is taken for a title"):
            assert files.read(f"{title}\n{letters}\n", other)[0] == ("1.in", letters.upper())


@pytest.mark.parametrize("name", ["fasta", "fastq", "raw"])
def test_lines_longer_than_any_header(files, monkeypatch, name):
    monkeypatch.setattr("seqcmp.reading.limits.HEADER", 1000)
    long = "".join(random.Random(1).choices("ACGT", k=300_000))
    text = {"fasta": f">1.in\n{long}", "fastq": f"@1.in\n{long}\n+\n{'I' * len(long)}\n", "raw": long}[name]
    assert files.read(text) == [("1.in", long)]


def test_many_records_of_many_sizes(files):
    rng = random.Random(2)
    wanted = [(f"r{n}", "".join(rng.choices("ACGT", k=rng.choice([1, 60, 250, 9000])))) for n in range(300)]
    lines = [
        line
        for name, letters in wanted
        for line in [f">{name}", *(letters[start : start + 60] for start in range(0, len(letters), 60))]
    ]
    lines.insert(len(lines) // 2, "; one comment")
    (stream,) = files.open("\n".join(lines)).files
    seen, fractions = [], []
    for record in stream:
        seen.append((record.id, record.letters))
        fractions.append(stream.fraction_read())
    assert seen == wanted
    assert fractions == sorted(fractions)
    assert fractions[0] < 0.1 < fractions[150] < 0.9 < fractions[-1] == 1


@pytest.mark.filterwarnings("ignore:.*is empty")
@pytest.mark.parametrize("chunk_size", [61, 150, 1 << 16])
@pytest.mark.parametrize(
    ("usual", "odd"),
    [
        *[(">{}\n{}\n", odd) for odd in (">{}\n{}\n", ">{} \n {}\n", ">{}\n\n{}\n", ">{}\n;x\n{}\n\n", ">{}\n")],
        *[("@{}\n{}\n+\n{}\n", odd) for odd in ("@{}\n{}\n+\n{}\n\n", "@{}\n\n{}\n+\n\n{}\n", "@{}\n\n+\n\n")],
        ("@{0}\n{1}\n+{0}\n{2}\n", "@{} \n{}\n+\n{}\n"),
    ],
)
def test_short_reads_with_one_laid_out_otherwise(files, monkeypatch, chunk_size, usual, odd):
    monkeypatch.setattr("seqcmp.reading.source.CHUNK_SIZE", chunk_size)
    monkeypatch.setattr("seqcmp.reading.decoding._SAMPLE_SIZE", 8)
    for place in 1, 20, 21, 39:
        text, wanted = "", []
        for number in range(40):
            layout, letters = odd if number == place else usual, ONE[number % 9 :]
            text += layout.format(f"r{number}" + " x y" * (number == 30), letters, "@" * len(letters))
            wanted.append((f"r{number}", "x y" * (number == 30), letters * (layout.count("{") > 1)))
        assert [(each.id, each.description, each.letters) for each in files.records(text)] == wanted


def test_empty_and_unnamed_records(files):
    with pytest.warns(SeqcmpWarning, match="record (a|c) is empty"):
        assert files.read(">a\n>\nACGT\n>c") == [("a", ""), ("record2", "ACGT"), ("c", "")]


def test_warnings_of_one_kind_are_few(files):
    with pytest.warns(SeqcmpWarning) as caught:
        files.read("".join(f">r{n}\n" for n in range(500)))
    assert len(caught) == 4
    assert "more empty records" in str(caught[-1].message)


def test_qualities_follow_their_letters(files):
    (record,) = files.records("@r\nAC.G\nTA\n+\n123\n456\n", a_range="2-4")
    assert (record.letters, record.qualities) == ("CGT", "245")


@pytest.mark.parametrize("name", ["clustal", "stockholm", "phylip", "nexus", "msf"])
def test_gaps_are_kept_on_request(files, name):
    assert files.read(FORMATS[name], keep_gaps=True)[1] == ("two", "ACGTTCGTTCGGA-TACAGT")


def test_genbank_from_a_plasmid_editor(files):
    text = (
        "LOCUS my_long_plasmid_name_v2 8 bp ds-DNA circular 2020-01-01\nDEFINITION  .\n\n"
        "FEATURES             Location/Qualifiers\n     misc_feature    one..two\nORIGIN\n1\tacgt acgt\n\n//\n"
    )
    assert files.read(text) == [("my_long_plasmid_name_v2", "ACGTACGT")]


@pytest.mark.parametrize(
    "text",
    [
        "Dear Ann,\r\n\r\n> you wrote this\r\nand I reply.\r\n",
        "@dataclass\nclass A:\n    x = (1\n+ 2)\n",
        "--- a\n+++ b\n@@ -1 +1 @@\n-x\n+y\n",
        "HELLO WORLD\n",
        "Dear Ann\nCONGRATULATIONSANDCELEBRATIONS\nfrom all of us, at last!\n",
        "A 12\nC 13\n",
        "1 2 3\n",
        "\x1b[1mnaïve\x1b[0m",
    ],
)
def test_text_is_kept_exactly(files, text):
    inputs = files.open("\ufeff" + text, text)
    assert inputs.alphabet is Alphabet.TEXT
    assert [record.letters for stream in inputs.files for record in stream] == [text, text]


def test_any_file_can_be_taken_as_text(files):
    with pytest.warns(SeqcmpWarning, match="is empty"):
        assert files.read(FASTA, "", input_format="text") == [("1.in", FASTA), ("2.in", "")]
    assert files.read(">a\nHi,\n$5\n", "x y\n", alphabet="text") == [("a", "Hi,$5"), ("2.in", "x y\n")]


def test_read_text(files):
    text = ">é\r\n\ufeff x"
    plain, legacy, empty = files.paths(gzip.compress(text.encode("utf-16")), b"caf\xe9", b"")
    assert (read_text(plain), read_text(empty)) == (text, "")
    with pytest.warns(SeqcmpWarning, match="Windows-1252"):
        assert read_text(legacy) == "café"


@pytest.mark.parametrize("compress", [bytes, *COMPRESSORS.values()])
def test_standard_input(monkeypatch, compress):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(compress(FASTA.encode()))))
    (stream,) = open_inputs(["-"], ReadSettings()).files
    assert [(record.id, record.letters) for record in stream] == BOTH
    assert stream.fraction_read() is None


def test_standard_input_that_is_non_blocking_and_late(monkeypatch):
    reading, writing = os.pipe()
    os.set_blocking(reading, False)
    os.write(writing, FASTA[:15].encode())
    threading.Timer(0.1, lambda: (os.write(writing, FASTA[15:].encode()), os.close(writing))).start()
    with open(reading) as stdin:
        monkeypatch.setattr("sys.stdin", stdin)
        assert [(each.id, each.letters) for each in open_inputs(["-"], ReadSettings()).files[0]] == BOTH


def test_named_pipe_serves_as_both_inputs(tmp_path):
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    threading.Thread(target=pipe.write_bytes, args=[gzip.compress(FASTA.encode())], daemon=True).start()
    inputs = open_inputs([str(pipe)], ReadSettings(a_id="two", b_id="one"))
    assert [[record.letters for record in stream] for stream in inputs.files] == [[TWO], [ONE]]


@pytest.mark.parametrize("odd", ["GG\nTT", "gg\ntt", "GG TT", "GG\n; a comment\nTT", "1 GG\n\n3 TT \t"])
def test_an_odd_record_among_short_wrapped_ones(files, odd):
    plain = "".join(f">r{number} a read \nACGT\nAC\n" for number in range(5))
    expected = [(f"r{number}", "ACGTAC") for number in range(5)]
    assert files.read(f"{plain}>odd\n{odd}\n>last\nA\n") == [*expected, ("odd", "GGTT"), ("last", "A")]
