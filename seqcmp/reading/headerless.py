"""Decides whether files with no header are bare sequences or text."""

import re
from collections.abc import Sequence

from seqcmp.model.errors import SeqcmpError
from seqcmp.reading.alphabets import LetterSample, reads_as_sequences
from seqcmp.reading.composition import SURE_LENGTH
from seqcmp.reading.document import Document
from seqcmp.reading.letters import first_stray, without_layout, words_of
from seqcmp.reading.sniffing import content_lines, is_grouped, is_sequence_line, title_line

_NUMBERED_LETTERS = 4
_NAME = r"(?![0-9]+\s|[A-Za-z]{10,}\s)\S+"  # and neither a position nor a group of letters
_LETTERS = r"(?=[.\-]*[A-Za-z])(?:[A-Z*.?\-]{10,}|[ACGTUNacgtun.\-]{10,})"
_ROW = rf"[ \t]*{_NAME}[ \t,;]+{_LETTERS}[ \t]*(?:\n|\Z)"
# These would pass for text, or their names for letters.
_OTHER_FORMATS = {
    "a PHYLIP alignment": rf"\s*[0-9]+[ \t]+[0-9]+[ \t]*\n\s*{_NAME}[ \t]+{_LETTERS}",
    "a NEXUS file": r"\s*#(?i:nexus)\s",
    "an MSF alignment": r"(?:.*\n){0,20}?.* MSF: +[0-9]+ +Type: [NP] ",
    "a SAM file": r"@(?:HD\tVN|SQ\tSN):",
    "an indented GenBank entry": r"\s+LOCUS  +\S.* (?:bp|aa) ",
    "a table of names and sequences": f"(?:.*\n)?{_ROW}{_ROW}",
}


def refuse_other_formats(document: Document) -> None:
    for kind, start in _OTHER_FORMATS.items():
        if re.match(start, document.head.lstrip("\n")):
            raise SeqcmpError(
                f"{document.name} looks like {kind}, which seqcmp does not read; convert it to FASTA, "
                "or compare it as it is with --input-format text"
            )


def are_sequences(documents: Sequence[Document], vouching: Document | None, keep_gaps: bool) -> bool:
    """`vouching` is another input that has headers, against which only sequences make sense."""
    lines = [content_lines(document.head)[bool(title_line(document)) :] for document in documents]
    words = [list(filter(None, map(words_of, each))) for each in lines]
    samples = [
        LetterSample(document.name, ["".join(map("".join, each))])
        for document, each in zip(documents, words, strict=True)
    ]
    is_printed = [all(map(is_grouped, each)) for each in words]

    if vouching is None:
        # A stray character in what is plainly sequence is a fault to report, and does not make it text.
        if all(
            sample.is_nearly_nucleic or _is_mostly_sequence(each) for sample, each in zip(samples, lines, strict=True)
        ):
            return True
        is_laid_out = all(
            printed or sample.composition.has_only_codes for printed, sample in zip(is_printed, samples, strict=True)
        )
        # Beside one letter or two, a number is a column of a table and not a position.
        is_table = any(
            len(words_of(line)) < len(line.split()) and 0 < len(without_layout(line)) < _NUMBERED_LETTERS
            for each in lines
            for line in each[:1]
        )
        return is_laid_out and not is_table and reads_as_sequences(samples, "-" if keep_gaps else "")

    for sample, printed, each in zip(samples, is_printed, lines, strict=True):
        found = sample.composition
        is_dna = found.plain > 0 and found.is_plain(80)
        is_capitals = sample.letters.isupper() and not first_stray(sample.letters)
        if not (is_dna or (printed and (is_capitals or any(map(is_sequence_line, each[:1]))))):
            raise SeqcmpError(
                f"{vouching.name} holds sequences, but {sample.name} is text in no format that seqcmp knows; "
                "give it a FASTA header ('>name'), or compare both as they are with --input-format text"
            )
    return True


def _is_mostly_sequence(lines: list[str]) -> bool:
    """As in a FASTA file whose only header is damaged."""
    return 2 * sum(len(line) >= SURE_LENGTH and line.isupper() and line.isalpha() for line in lines) > len(lines)
