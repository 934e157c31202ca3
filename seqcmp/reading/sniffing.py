"""Tells a file's format from its first lines."""

import re

from seqcmp.model.errors import SeqcmpError
from seqcmp.reading.composition import Composition
from seqcmp.reading.document import Document
from seqcmp.reading.letters import COMMENT_MARKS, GROUP, first_stray, is_grouped, without_layout, words_of

HEADER_LINE = re.compile(r"^[^\S\n]*>", re.MULTILINE)
# They come along when a sequence is copied from a GenBank entry.
PASTED_MARKERS = ("ORIGIN", "//")

# The first line of each format. A title may stand before it, so each is strict enough not to match prose.
FIRST_LINES = {
    "genbank": r"LOCUS +\S.*\b(?:bp|aa)\b|LOCUS {7}",
    "swiss": r"ID   \S+ +(?:Reviewed|Unreviewed|(?i:standard|preliminary));.*\d AA\.(?![ \t]*\nXX)",
    "embl": r"ID   \S.*(?:\d BP\b|\d AA\.|; SV |;[^;\n]*+;[^;\n]*+; \d+ SQ)",
    "stockholm": r"# STOCKHOLM \d",
    "clustal": r"CLUSTAL.*(?:\n\s*\n|alignment)|(?:MUSCLE|PROBCONS|MSAPROBS|Kalign|Biopython) [^\d\n]*+\d.* alignment",
    "fastq": r"[ \t]*@.*\n+(?:[^\n@+]+\n+)*?[ \t]*\+",
    "fasta": r"[^\S\n]*>",
}
_FIRST_LINE = re.compile("|".join(f"^(?P<{name}>{line})" for name, line in FIRST_LINES.items()), re.MULTILINE)
PIR_HEADER = r">(?:P1|F1|D1|DL|DC|RL|RC|N1|N3|XX);"
PHYLIP_HEADER = r"[ \t]*+([0-9]{1,9})[ \t]++([0-9]{1,10})((?>[ \t]++[A-Z]{1,3})*+)[ \t]*+$"
MSF_HEADER = r"(?<!\S)MSF: *+[0-9]++ ++Type: *+[NP]\s"

_TITLES = r"\s*+(?:[^>@\n].*+\n\s*+){0,3}?"
_GFF3_ROW = r"(?:[^\t\n]++\t){3}(?:[0-9]++\t){2}[^\t\n]++\t[-+.?]\t[.012]\t\w+="
# How the other formats start. They are compiled only for a file that is not plainly FASTA or FASTQ.
_STARTS = {
    "gff3": rf"{_TITLES}##gff-version\s+3|(?>\s*+#.*+\n)*+\s*+{_GFF3_ROW}",
    "nexus": rf"{_TITLES}#(?i:nexus)\s",
    "uniprot-xml": rf"{_TITLES}(?><[?!][^<>]*+>\s*+)*+<(?:uniprot[\s>]|entry [^<>]*uniprot\.org|!DOCTYPE uniprot\b)",
    "msf": r"\s*+(?:(?![>@]).*+\n){0,40}?.*" + MSF_HEADER,
}
# These would pass for text, or for a table.
_UNREAD_FORMATS = {
    "a SAM file": r"@(?:HD\s+VN|SQ\s+SN):|(?:\S++\t[0-9]++\t){2}[0-9]++\t(?:\*|(?>[0-9]++[MIDNSHP=X])++)\t",
    "an indented GenBank entry": r"\s+LOCUS  +\S.* (?:bp|aa) ",
    "a GCG file": r"!![AN]A_SEQUENCE",
    "a MEGA file": r"#(?i:mega)\s",
    "XML that holds sequences": r"\s*+(?><[?!][^<>]*+>\s*+)*+<(?:TSeqSet|GBSet|INSDSet|seqXML|UniRef\d*|uniparc)\b",
}


def sniff_format(document: Document) -> str | None:
    """None for a file that is a bare sequence, a list of them, or text."""
    if not document.binary_format and not document.head.startswith((">", "@")):
        if name := next((name for name, start in _STARTS.items() if re.match(start, document.head)), None):
            return name
        if _is_phylip(document.head):
            return "phylip"
    if name := sniff_headers(document):
        return name
    for kind, start in _UNREAD_FORMATS.items():
        if re.match(start, document.head.lstrip("\n")):
            raise SeqcmpError(
                f"{document.name} looks like {kind}, which seqcmp does not read; convert it to FASTA, "
                "or compare it as it is with --input-format text"
            )
    from seqcmp.reading.table_columns import find_columns

    return "table" if find_columns(document.head) else None


def sniff_headers(document: Document) -> str | None:
    """Only the formats that are read as records even where the alphabet is text."""
    if document.binary_format:
        return document.binary_format
    head = document.head
    start = head.lstrip()
    if found := _FIRST_LINE.search(head):
        name = str(found.lastgroup)
        is_first = not any(content_lines(head[: found.start()]))
        if name == "fasta" and head.startswith(";", found.end() + 2) and re.match(PIR_HEADER, head[found.end() - 1 :]):
            return "pir"
        if name not in ("fasta", "fastq") or (is_first and name == "fasta"):
            return name
        if _sequence_follows(head[found.start() :], is_first):
            return name
    # A first read that is cut short, or too long for the head to show its `+` line.
    return "fastq" if start.startswith("@") and _sequence_follows(start, False) else None


def _is_phylip(head: str) -> bool:
    """Two numbers may also start a matrix, or be the ruler above a printed sequence."""
    if not (found := re.match(_TITLES + PHYLIP_HEADER, head, re.MULTILINE)):
        return False
    count, length = int(found[1]), int(found[2])
    row, following, *_ = *content_lines(head[found.end() :]), "", ""
    is_ruler = count % GROUP == 0 and length == count + GROUP and [len(each) for each in words_of(row)] == [GROUP] * 2
    if not count or not length or is_ruler or any(map(is_sequence_line, content_lines(head[: found.start(1)]))):
        return False
    words = words_of("".join(row.split(None, 1)[1:]))
    for letters in "".join(words), without_layout(row[GROUP:]), "" if words else without_layout(following):
        # A file that ends within its first row is cut short.
        if len(letters) >= min(length, GROUP if following else 1) and not first_stray(letters):
            is_lower_case_protein = len(letters) >= 2 * GROUP and is_grouped(words)
            if letters == letters.upper() or Composition.of(letters).is_plain(80) or is_lower_case_protein:
                return True
    return False


def content_lines(text: str) -> list[str]:
    lines = (line.strip() for line in text.split("\n"))
    return [line for line in lines if line and not line.startswith(COMMENT_MARKS) and line not in PASTED_MARKERS]


def _sequence_follows(text: str, is_first: bool) -> bool:
    """Whether a line that starts with `>` or `@` is a header, and not a quotation or a decorator."""
    lines = content_lines(text)
    following = next((line for line in lines[1:] if not line.startswith(">") and words_of(line)), "")
    if is_first and " " not in following:
        return True
    word = following.rstrip("*")
    if word.isalpha() and (word.isupper() or len(word) >= GROUP):
        return True
    composition = Composition.of(without_layout(following))
    return is_sequence_line(following) or (composition.plain >= 3 and composition.is_plain(75))


def check_title(document: Document, line: str, number: int) -> None:
    """A line above the first header is passed over, unless sequence would be lost by that."""
    if line and is_sequence_line(line):
        raise document.fault(number, "sequence before the first header; give it a header, or put ';' before a title")


def is_sequence_line(line: str) -> bool:
    """Whether a line is surely sequence, and not a title."""
    words = words_of(line)
    letters = "".join(words)
    if not letters or first_stray(letters):
        return False
    composition = Composition.of(letters)
    if composition.is_nucleic:
        return composition.letters >= 3
    return is_grouped(words) and composition.letters >= (GROUP if letters.isupper() else 2 * GROUP)
