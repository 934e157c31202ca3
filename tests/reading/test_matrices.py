from contextlib import suppress
from fractions import Fraction

import pytest
from Bio.Align import substitution_matrices
from hypothesis import given
from hypothesis import strategies as st
from input_files import any_bytes_like

import seqcmp
from seqcmp import SeqcmpError
from seqcmp.reading.matrices import load_matrix, matrix_from_biopython, matrix_names, parse_matrix

NCBI = "#  A comment\n   A  C  G\nA  5 -3 -1.5\nC -3  4 -2\nG -1.5 -2  6\n"
SCORES = ((5, -3, Fraction(-3, 2)), (-3, 4, -2), (Fraction(-3, 2), -2, 6))
TABS = "\tA\tC\tG\nA\t5\t-3\t-1.5\nC\t-3\t4\t-2\nG\t-1.5\t-2\t6\n"
FORMS = {
    "NCBI": NCBI,
    "tabs": TABS,
    "commas": TABS.replace("\t", ","),
    "commas and spaces": TABS.replace("\t", ", "),
    "semicolons and decimal commas": TABS.replace("\t", ";").replace(".", ","),
    "tabs and decimal commas": TABS.replace(".", ","),
    "spaces and decimal commas": NCBI.replace(".", ","),
    "quoted": '"","A","C","G"\n"A","5","-3","-1,5"\n"C",-3,4,-2\n"G",-1.5,-2,6\n',
    "from R": '"A" "C" "G"\n"A" 5 -3 -1.5\n"C" -3 4 -2\n"G" -1.5 -2 6\n',
    "spreadsheet": "sep=;\r\nMy scores;;;\r\n;;;\r\nbase" + TABS.replace("\t", ";").replace("\n", ";;\r\n") + ";;;\r\n",
    "tabs and spaces mixed": NCBI.replace("A  5 ", "A\t5\t").replace("   A ", "\tA\t"),
    "in a code fence": f"```text\n{NCBI}```\n",
    "lower case": NCBI.lower(),
    "UTF-16 and CR": TABS.replace("\n", "\r").encode("utf-16"),
    "Latin-1": ("# café\n" + NCBI).encode("latin-1"),
    "true minus": NCBI.replace("-", "\u2212").replace(" 5", "+5"),
    "lower triangle": "A C G\nA 5\nC -3 4\nG -1.5 -2 6\n",
    "upper triangle": ",A,C,G\nA,5,-3,-1.5\nC,,4,-2\nG,,,6\n",
    "letters below a triangle": "A 5\nC -3 4\nG -1.5 -2 6\n  A C G\n",
    "rows in another order": "A C G\nG -1.5 -2 6 # last\nA 5 -3 -1.5\nC -3 4 -2\n",
    "no row labels": "A C G\n5 -3 -1.5\n-3 4 -2\n-1.5 -2 6",
}


@pytest.mark.parametrize("form", FORMS)
def test_forms_of_one_matrix(files, form):
    matrix = load_matrix(*files.paths(FORMS[form]))
    assert (matrix.name, matrix.letters, matrix.scores) == ("1.in", "ACG", SCORES)


def test_rows_are_the_letters_of_a():
    assert parse_matrix(" a A -\na 1 2 3\nA 4 5 6\n- 7 8 9", "m").scores == ((1, 2, 3), (4, 5, 6), (7, 8, 9))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (NCBI.replace("  4 -2", "  4"), "line 4: the matrix is not square.*'C' has 2 scores and needs 3"),
        (NCBI.replace("G -1.5 -2  6\n", ""), "line 2: the matrix is not square.*no row for 'G'"),
        (NCBI + "T 1 2 3\n", "line 6: the matrix is not square: row 'T' has no column"),
        (NCBI + "G 1 2 3\n", "line 6: this is a second row for 'G'"),
        (NCBI.replace("C  G", "C  C"), "line 2: two columns are headed 'C'"),
        (",A,C\nA,1,\nC,2,3,4\n", "not square"),
        (",A,C\nA,,1\nC,2,3\n", "line 2: .*empty cell"),
        *[(NCBI.replace("4", bad), "line 4: .* not a finite number") for bad in ("nan", "-inf", "x", "#DIV/0!")],
        ("A C\nA nan inf\nC 1 1\n", "line 2: .* not a finite number"),
        (NCBI.replace("4", "1e99"), "line 4: .* past the limit"),
        (TABS.replace("4", "1,000"), "line 3: .* thousands or decimals"),
        ("", "is not a matrix"),
        (">a\nACGT\n", "is not a matrix"),
    ],
)
def test_refused_files(text, message):
    with pytest.raises(SeqcmpError, match=f"^m.txt.*{message}"):
        parse_matrix(text, "m.txt")


def test_file_cut_at_every_byte():
    for end in range(len(NCBI) - 1):
        with pytest.raises(SeqcmpError):
            parse_matrix(NCBI[:end], "m")


@given(st.text('AC*-15.,;"e# \t\n\r\0é', max_size=3) | st.text(), st.integers(0, len(NCBI)))
def test_any_text_put_in_ends_in_a_square_matrix_or_in_our_error(text, at):
    with suppress(SeqcmpError):
        matrix = parse_matrix(NCBI[:at] + text + NCBI[at:], "m")
        assert {len(matrix.scores), *map(len, matrix.scores)} == {len(matrix.letters)}


@any_bytes_like(NCBI, TABS, FORMS["quoted"], FORMS["lower triangle"])
def test_any_bytes_end_in_a_square_matrix_or_in_our_error(files, content):
    with suppress(SeqcmpError):
        matrix = load_matrix(*files.paths(content))
        assert {len(matrix.scores), *map(len, matrix.scores)} == {len(matrix.letters)}


@pytest.mark.parametrize("name", matrix_names())
def test_built_in_matrix_equals_biopythons_and_its_printed_form(name):
    array, matrix = substitution_matrices.load(name), load_matrix(name.lower())
    assert (matrix.name, matrix.letters) == (name, array.alphabet)
    assert [list(map(float, row)) for row in matrix.scores] == array.tolist()
    assert parse_matrix(array.format("%.6f"), name) == matrix


@pytest.mark.parametrize("name", [name for name in matrix_names() if "L" in load_matrix(name).letters])
def test_final_stop_is_accepted_by_every_protein_matrix(name):
    assert seqcmp.align("MKWL*", "MKWL*", matrix=name).cigar == "5="


def test_names():
    assert load_matrix("EBLOSUM62") == load_matrix("blosum62")
    assert load_matrix("ednafull").name == "NUC.4.4"
    assert "SCHNEIDER" not in matrix_names()
    for name, message in [("BLOSUM26", "did you mean BLOSUM62"), ("schneider", "codons"), ("no/file", "no such file")]:
        with pytest.raises(SeqcmpError, match=message):
            load_matrix(name)


def test_biopython_arrays():
    array = substitution_matrices.Array("AC", dims=2)
    array["A", "C"] = 0.1
    assert matrix_from_biopython(array).scores == ((0, Fraction(1, 10)), (0, 0))
    for wrong in (substitution_matrices.load("SCHNEIDER"), substitution_matrices.Array("AC"), {"A": 1}):
        with pytest.raises(SeqcmpError):
            matrix_from_biopython(wrong)


def test_the_named_matrices_are_biopythons():
    assert matrix_names() == [name for name in substitution_matrices.load() if name != "SCHNEIDER"]
    for name in matrix_names():
        ours, theirs = load_matrix(name), substitution_matrices.load(name)
        assert (ours.letters, [list(map(float, row)) for row in ours.scores]) == (theirs.alphabet, theirs.tolist())
