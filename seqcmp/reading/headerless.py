"""Decides whether files with no header are bare sequences or text."""

import re
from collections.abc import Sequence

from seqcmp.model.errors import SeqcmpError
from seqcmp.reading.alphabets import LetterSample, reads_as_sequences
from seqcmp.reading.composition import SURE_LENGTH
from seqcmp.reading.document import Document
from seqcmp.reading.letters import first_stray, is_grouped, is_reversed, layout_fault, without_layout, words_of
from seqcmp.reading.sniffing import content_lines, is_sequence_line
from seqcmp.reading.titles import title_line

_NUMBERED_LETTERS = 4


def are_sequences(documents: Sequence[Document], vouching: Document | None, keep_gaps: bool) -> bool:
    """`vouching` is another input that has headers, against which only sequences make sense."""
    lines = [content_lines(document.head)[bool(title_line(document)) :] for document in documents]
    for document, each in zip(documents, lines, strict=True):
        for line in filter(is_reversed, each[:2]):
            if LetterSample("", [re.sub("[^A-Za-z]", "", line)]).is_oligo:
                raise SeqcmpError(f"{document.name}: {layout_fault(line)}")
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
