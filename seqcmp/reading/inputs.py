"""Opens the inputs of a run, and settles their formats and their alphabet."""

import os
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import tee

from seqcmp.model.alphabet import Alphabet
from seqcmp.model.errors import SeqcmpError, check_choice
from seqcmp.reading.alphabets import choose_alphabet, named_alphabet
from seqcmp.reading.document import Document
from seqcmp.reading.headerless import are_sequences, refuse_other_formats
from seqcmp.reading.literals import read_literals
from seqcmp.reading.parsed_records import ParsedRecords
from seqcmp.reading.parsing import read_batches
from seqcmp.reading.records import RecordMaker
from seqcmp.reading.selection import Selection
from seqcmp.reading.settings import INPUT_FORMATS, ReadSettings
from seqcmp.reading.sniffing import sniff_format
from seqcmp.reading.source import STANDARD_INPUT, Source
from seqcmp.reading.stream import RecordStream, SampledInput

__all__ = ["Inputs", "RecordStream", "open_inputs"]


@dataclass
class Inputs:
    alphabet: Alphabet
    files: list[RecordStream]


def open_inputs(arguments: Sequence[str], settings: ReadSettings) -> Inputs:
    """With one argument, choosing a record or a range of B makes that input both A and B."""
    check_choice("input format", settings.input_format, INPUT_FORMATS)
    is_split = len(arguments) == 1 and {settings.a_id, settings.b_id, settings.b_range} != {None}
    selections = [
        Selection.parse("a", settings.a_id, settings.a_range),
        Selection.parse("b", settings.b_id, settings.b_range),
        *[Selection()] * len(arguments),
    ][: len(arguments) + is_split]
    if settings.strings:
        return _open_literals(arguments, selections, settings)

    sources = [Source(argument) for argument in arguments]
    _check_read_once(sources)
    if is_split and sources[0].can_reopen:
        sources.append(Source(arguments[0]))
    alphabet, streams = _parse([Document(source) for source in sources], settings)
    if len(streams) < len(selections):
        sources, streams = sources * 2, list(tee(streams[0]))

    is_guess = alphabet is None
    sampled = list(map(SampledInput, sources, streams, selections))
    alphabet = alphabet or choose_alphabet([each.sample for each in sampled])
    makers = [RecordMaker(source.name, alphabet, is_guess, settings.keep_gaps) for source in sources]
    return Inputs(alphabet, list(map(SampledInput.stream, sampled, makers)))


def _open_literals(texts: Sequence[str], selections: list[Selection], settings: ReadSettings) -> Inputs:
    if settings.input_format != "auto":
        raise SeqcmpError("--input-format is for files; with --strings, use --alphabet")
    alphabet, records = read_literals(texts, settings.alphabet, settings.keep_gaps)
    files = []
    for record, selection in zip(records * 2, selections, strict=False):
        name = f"sequence {record.id}"
        if selection.id not in (None, record.id):
            raise selection.missing(name, [record.id])
        files.append(RecordStream(name, [[selection.cut(record, name)]]))
    return Inputs(alphabet, files)


def _check_read_once(sources: Iterable[Source]) -> None:
    seen = set()
    for source in sources:
        if not source.can_reopen and source.identity in seen:
            raise SeqcmpError(
                f"{source.name} is given twice, but can be read only once; "
                "give it once to compare its records with each other"
            )
        if not source.can_reopen:
            seen.add(source.identity)


def _parse(documents: list[Document], settings: ReadSettings) -> tuple[Alphabet | None, list[Iterator[ParsedRecords]]]:
    """The alphabet, if the settings or the formats settle it, and the batches of each document."""
    alphabet, given = named_alphabet(settings.alphabet), settings.input_format
    if given == "text" and alphabet not in (None, Alphabet.TEXT):
        raise SeqcmpError(f"--input-format text is not {settings.alphabet}; a bare sequence is --input-format raw")
    for document in documents:
        if document.is_empty and given != "text" and (alphabet is not Alphabet.TEXT or given != "auto"):
            raise SeqcmpError(f"{document.name} is empty; check the step that made it")

    formats = [sniff_format(document) if given == "auto" else given for document in documents]
    headerless = [document for document, name in zip(documents, formats, strict=True) if not name]
    for document in headerless if alphabet is not Alphabet.TEXT else ():
        refuse_other_formats(document)
    vouching = next((document for document in documents if document not in headerless), None)
    if given == "text" or (headerless and not alphabet and not are_sequences(headerless, vouching, settings.keep_gaps)):
        alphabet = Alphabet.TEXT
    as_text = alphabet is Alphabet.TEXT
    return alphabet, [
        read_batches(document, name or ("text" if as_text else "raw"), title, as_text)
        for document, name, title in zip(documents, formats, _file_titles(documents), strict=True)
    ]


def _file_titles(documents: list[Document]) -> list[str]:
    """Ids for records with no header: the files' names, or their paths where names would be confused."""
    paths = [document.source.argument for document in documents]
    names = [os.path.basename(path) for path in paths]
    chosen = names if len(set(names)) == len(set(paths)) else paths
    return ["stdin" if name == STANDARD_INPUT else "_".join(name.split()) for name in chosen]
