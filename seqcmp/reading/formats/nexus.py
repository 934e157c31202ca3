"""The matrices of a NEXUS file, through Biopython. Trees, sets and programs' own blocks are passed over."""

import re
import string
from collections.abc import Iterator
from typing import Any

from Bio.Data.IUPACData import ambiguous_dna_values
from Bio.Nexus.Nexus import Nexus

from seqcmp.model.alphabet import GAP
from seqcmp.reading import limits
from seqcmp.reading.document import Document, LineBlock
from seqcmp.reading.letters import DOT, MISSING, filled_in
from seqcmp.reading.parsed_records import ParsedRecords, ParseSettings, checked_records, one_word

_QUOTED = r"""(?<![\w'])'(?>[^'\n]|'')*+'|"[^"\n]*+\""""
_CODES = {frozenset(bases): code for code, bases in ambiguous_dna_values.items()}


class _Matrix(Nexus):
    """Biopython's reader of one MATRIX command. It is spared the rest, where it refuses much that does no harm."""

    def __init__(self, rows: str, count: int, length: int, is_interleaved: bool) -> None:
        # It would look for the closing quote for ever.
        for line in map(str.strip, rows.split("\n")):
            if line.startswith(("'", '"')) and not re.match(r"(.)(?>\1\1|(?!\1).)*+\1", line):
                raise ValueError("the quote before a name is not closed")
        Nexus.__init__(self)
        self.ntax, self.nchar, self.interleave = count, length, is_interleaved
        self.valid_characters = string.printable  # they are checked later, with a better message
        Nexus._matrix(self, rows)

    def _check_taxlabels(self, taxon: str) -> Any:
        return taxon if taxon in (self.matrix or ()) else Nexus._check_taxlabels(self, taxon)


def read_nexus(document: Document, settings: ParseSettings) -> Iterator[ParsedRecords]:
    text = _without_comments(document, document.whole_text(limits.ALIGNMENT))
    given = {"ntax": "", "nchar": "", "format": ""}
    is_data = False
    for command in _commands(document, text):
        keyword = command.text.split(None, 1)[0].lower()
        if keyword == "begin":
            is_data, given["format"] = command.text.lower().split()[1:] in (["data"], ["characters"]), ""
        elif keyword == "dimensions":
            given |= re.findall(r"\b(ntax|nchar)\s*=\s*([0-9]{1,10})\b", command.text.lower())
        elif keyword == "format":
            given["format"] = command.text
        elif keyword == "matrix" and is_data:
            yield _read_matrix(document, command, given, settings.as_text)


def _without_comments(document: Document, text: str) -> str:
    """Comments nest. Their line ends move to the next one, so that they neither split a row nor renumber lines."""
    pieces, depth, start, owed = [], 0, 0, 0
    marks = re.compile(rf"{_QUOTED}|[\[\n]"), re.compile(r"[\[\]\n]")
    at = 0
    while found := marks[depth > 0].search(text, at):
        mark, at = found[0], found.end()
        if mark == "[":
            if not depth:
                pieces.append(text[start : found.start()])
            depth += 1
        elif mark == "]":
            depth, start = depth - 1, at
        elif mark == "\n" and depth:
            owed += 1
        elif mark == "\n" and owed:
            pieces.append(text[start:at] + "\n" * owed)
            start, owed = at, 0
        if max(depth, len(pieces)) > limits.ROWS:
            raise limits.too_many_lines(document.name)
    if depth:
        line = sum(piece.count("\n") for piece in pieces) + 1
        raise document.fault(line, "this NEXUS comment has no ']'; fetch the file again")
    return "".join([*pieces, text[start:]])


def _commands(document: Document, text: str) -> Iterator[LineBlock]:
    start = title.end() if (title := re.search("(?i)#nexus", text)) else 0
    line = 1 + text.count("\n", 0, start)
    for count, found in enumerate(
        re.compile(rf"""(\s*+)((?>[^;'"]++|{_QUOTED}|['"])*+)(;|\Z)""").finditer(text, start)
    ):
        line += found[1].count("\n")
        if count > limits.ROWS:
            raise limits.too_many_lines(document.name)
        if found[2] and found[3]:
            yield LineBlock(found[2], line)
        elif found[2].lower().startswith("matrix"):
            raise document.fault(line, "this NEXUS matrix is truncated: it has no final ';'; fetch the file again")
        line += found[2].count("\n")


def _read_matrix(document: Document, command: LineBlock, given: dict[str, str], as_text: bool) -> ParsedRecords:
    options = dict(re.findall(r"(\w+)(?:\s*=\s*[\"']?([^\s\"']+))?", given["format"].lower()))
    kind = options.get("datatype", "dna")
    is_nucleic = kind in ("dna", "rna", "nucleotide")
    if "transpose" in options or not (is_nucleic or kind == "protein" or kind.startswith("mixed") or as_text):
        raise document.fault(
            command.line, "this NEXUS matrix is not rows of nucleotides or amino acids; convert it to FASTA"
        )
    limits.check_name_lookups(document.name, command.text.count("\n"), int(given["ntax"] or 0))

    rows = _as_biopython_reads(command.text[len("matrix") :], is_nucleic)
    is_interleaved = options.get("interleave", "no") != "no"
    with document.parsing("NEXUS", lambda: command.line):
        matrix: Any = _Matrix(rows, int(given["ntax"] or 0), int(given["nchar"] or 0), is_interleaved)
        sequences = [str(matrix.matrix[name]) for name in matrix.taxlabels]
    # Biopython is not told of the match character, since its way of filling that in may never end.
    if match := options.get("matchchar"):
        sequences = [filled_in(row, sequences[0], match[0]) for row in sequences]
    if not as_text:
        gap, missing = options.get("gap") or GAP, options.get("missing") or MISSING
        table = str.maketrans(DOT + gap[0] + missing[0] + missing.upper()[0], 2 * GAP + 2 * MISSING)
        sequences = [row.translate(table) for row in sequences]
    names = list(map(one_word, matrix.unaltered_taxlabels))
    return checked_records(document, names, sequences, [command.line] * len(names), as_text)


def _as_biopython_reads(rows: str, is_nucleic: bool) -> str:
    """With one letter for each choice of letters, such as {AG}, and quotes round names that have punctuation."""

    def replacement(found: re.Match[str]) -> str:
        if found["name"]:
            return f"'{found['name']}'"
        if not found["choice"]:
            return found[0]
        bases = frozenset(found["choice"].upper().replace("U", "T")) - {" ", ","}
        return _CODES.get(bases, MISSING) if is_nucleic else MISSING

    # With a digit, `_` or `|` in it, the first word of a line cannot be the rest of the row above.
    name = r"(?m:^)[ \t]*+(?=[^\s'\"0-9_|]*+[0-9_|])(?=\w*+[^\w\s])(?P<name>[^\s'\"]++)(?!\S)"
    return re.sub(rf"{_QUOTED}|{name}|[({{](?P<choice>[A-Za-z ,]{{1,60}})[)}}]", replacement, rows)
