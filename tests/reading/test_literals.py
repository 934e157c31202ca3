"""Sequences that are pasted as strings, and words that only resemble them."""

import pytest
from input_files import PROTEIN

import seqcmp
from seqcmp import SeqcmpError
from seqcmp.model.alphabet import Alphabet
from seqcmp.reading.inputs import open_inputs
from seqcmp.reading.literal_arguments import are_peptides_read_as_text
from seqcmp.reading.literals import read_literals
from seqcmp.reading.settings import ReadSettings

DNA = "ATTCCCGTAATCTACGATTAAGTC"
PEPTIDE = "YHTFEKWTLKACSHDLPFGHLS"


@pytest.mark.parametrize(
    ("text", "clean"),
    [
        (DNA + "\n", DNA),
        (DNA * 9 + "\r\n", DNA * 9),
        ("GATTACA\n", "GATTACA"),
        ("ATT CCC GTA ATC TAC GAT TAA GTC", DNA),
        ("gaattc atg gct agc", "GAATTCATGGCTAGC"),
        (f"5'-{DNA}-3'", DNA),
        (f"5\u2032 {DNA} 3\u2032", DNA),
        ("5\u2019\u2013GAYGGNTTYYTNGAR\u20133\u2019", "GAYGGNTTYYTNGAR"),
        ("1 attcccgtaa tctacgattaagtc 24", DNA),
        ("  1 attcccgtaa tctacgatta\n 21 agtc\n", DNA),
        ("CCIGTAAICTACIATTA", "CCNGTAANCTACNATTA"),
        ("ccigtaaictaciatta", "CCNGTAANCTACNATTA"),
        (DNA + "??", DNA + "NN"),
        (PEPTIDE + "\n", PEPTIDE),
        (f"{PROTEIN[:10]} {PROTEIN[10:20]}\n{PROTEIN[20:35]}", PROTEIN[:35]),
        (PEPTIDE + ".", PEPTIDE),
        (PEPTIDE + "?", PEPTIDE + "X"),
    ],
)
def test_pasted_sequence_reads_as_the_clean_one(text, clean):
    alphabet, (record, _) = read_literals([text, clean])
    assert alphabet is (Alphabet.PROTEIN if "L" in clean else Alphabet.DNA)
    assert record.letters.upper() == clean
    assert seqcmp.distance(text, clean) == 0


@pytest.mark.parametrize(
    "primer", ["GGIGAYTTYYTIGARGC", "CCIGTAIC", "GAY GGN TTY YTN GAR", "ATT CCC", "CCGYRRTCNAYGAT"]
)
def test_primer_beside_plain_nucleotides(primer):
    assert read_literals([primer, DNA])[0] is Alphabet.DNA


@pytest.mark.parametrize(
    "texts",
    [
        ["titanic", "tactician"],
        ["a cat at a tag act", "a cat at a tag"],
        ["cat and rat ran at a tan ant", DNA],
        ["that was hard", DNA],
        ["THE CAT SAT IN THE HAT AND LAY", "THE CAT"],
        ["cat\n", "cat"],
        ["cat?", "cat"],
        ["WHAT?", "WHO?"],
        ["ARTIFICIAL.INTELLIGENCE", "ART"],
        [DNA + "\n", "hello"],
        [DNA + "\n", "1 2 3"],
    ],
)
def test_ordinary_words_stay_text(texts):
    alphabet, records = read_literals(texts)
    assert (alphabet, [record.letters for record in records]) == (Alphabet.TEXT, texts)


def test_i_in_a_short_word_is_no_inosine():
    assert seqcmp.distance("TITANIC", "TNTANNC") == 2


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("ATT*CCC*GTAATC", r"position 4: '\*'"),
        ("att*ccc*gtaatc", r"position 4: '\*'"),
        (f"3'-{DNA}-5'", "from 3' to 5'"),
        (f"CLONE\n{DNA}", "starts with the name 'CLONE'"),
        (f">x\n{DNA * 8}\n", "starts with the name '>x'"),
        (f"ACGTA\n{DNA}\n", "lines of different lengths"),
    ],
)
def test_doubtful_literal_is_refused(text, message):
    with pytest.raises(SeqcmpError, match=message):
        seqcmp.distance(text, DNA)
    assert seqcmp.distance(text, text + "!", alphabet="text") == 1


def opened(*arguments, **settings):
    inputs = open_inputs(arguments, ReadSettings(**settings))
    return inputs.alphabet, [(record.id, record.letters) for stream in inputs.files for record in stream]


def test_literal_takes_the_alphabet_of_the_file(files):
    dna, rna, protein, text = files.paths(f">r\n{DNA}\n", ">r\nACGUACGU\n", f">r\n{PEPTIDE}\n", "some words\n")
    assert opened("asis:5'-gay tti-3'", dna) == ("dna", [("a", "gayttn"), ("r", DNA)])
    assert opened(rna, f"asis::{DNA}", b_range="2-4") == ("rna", [("r", "ACGUACGU"), ("b", "TTC")])
    assert opened("asis:gattaca", protein)[0] == "protein"
    assert opened("asis:A cat", text) == ("text", [("a", "A cat"), ("4.in", "some words\n")])
    with pytest.raises(SeqcmpError, match="sequence a, position 2: 'e' is not a nucleotide"):
        opened("asis:hello", dna)
    with pytest.raises(SeqcmpError, match=r"sequence a is DNA but .* is protein"):
        opened(f"asis:{DNA * 3}", protein)


def test_literals_in_every_place():
    assert opened("asis:kitten", "asis:sitting") == opened("kitten", "sitting", strings=True)
    assert opened(f"asis:{PEPTIDE.lower()}", f"asis:{PEPTIDE}")[0] == "protein"


def test_file_named_as_a_literal_wins(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "asis:AC").write_text(">r\nGG\n")
    assert opened("asis:AC", "asis:ACG")[1] == [("r", "GG"), ("b", "ACG")]


@pytest.mark.parametrize(
    ("arguments", "settings", "wanted"),
    [
        ([PEPTIDE.lower(), PEPTIDE.lower()[1:]], {"strings": True}, True),
        ([PEPTIDE.lower()[:16], "MKV"], {"strings": True}, True),
        ([f"asis:{PEPTIDE.lower()}", "asis:mkv"], {}, True),
        ([PEPTIDE.lower(), PEPTIDE.lower()], {"strings": True, "alphabet": "text"}, False),
        ([PEPTIDE, PEPTIDE], {"strings": True}, False),
        ([DNA.lower(), DNA.lower()], {"strings": True}, False),
        (["kitten", "sitting"], {"strings": True}, False),
        (["characteristically", "transcendentalists"], {"strings": True}, False),
        (["internationalization", "internationalisation"], {"strings": True}, False),
        (["getElementsWithTagName", "getElements"], {"strings": True}, False),
    ],
)
def test_peptides_that_were_read_as_text(arguments, settings, wanted):
    alphabet, _ = opened(*arguments, **settings)
    assert are_peptides_read_as_text(arguments, ReadSettings(**settings), alphabet) is wanted
