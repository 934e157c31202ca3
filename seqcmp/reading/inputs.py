"""Opens the inputs of a run, and settles their formats and their alphabet."""

import os
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import tee

from seqcmp.model.alphabet import Alphabet
from seqcmp.model.errors import SeqcmpError, check_choice
from seqcmp.model.record import Record
from seqcmp.reading.alphabets import LetterSample, choose_alphabet, named_alphabet
from seqcmp.reading.document import Document
from seqcmp.reading.headerless import are_sequences
from seqcmp.reading.letters import without_layout
from seqcmp.reading.literal_arguments import advise_of_file_names, literal_of, spell_peptides
from seqcmp.reading.literals import literal_id, literal_record, read_literals
from seqcmp.reading.parsed_records import ParsedRecords, ParseSettings, one_word
from seqcmp.reading.parsing import read_batches
from seqcmp.reading.records import RecordMaker
from seqcmp.reading.selection import Selection
from seqcmp.reading.settings import INPUT_FORMATS, ReadSettings
from seqcmp.reading.sniffing import sniff_format, sniff_headers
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
    literals = [literal_of(argument, settings) for argument in arguments]
    texts = {index: text for index, text in enumerate(literals) if text is not None}
    if len(texts) == len(arguments):
        return _open_literals(list(texts.values()), selections, settings)

    paths = [argument for index, argument in enumerate(arguments) if index not in texts]
    of_files = [selection for index, selection in enumerate(selections) if index not in texts]
    inputs = _open_files(paths, of_files, settings, texts)
    for index, text in texts.items():
        record = literal_record(literal_id(index), text, inputs.alphabet, settings.keep_gaps)
        inputs.files.insert(index, _literal_stream(record, selections[index]))
    return inputs


def _open_files(paths: list[str], selections: list[Selection], settings: ReadSettings, texts: dict[int, str]) -> Inputs:
    """`texts` are the literals among the run's arguments, by their places."""
    sources = [Source(path) for path in paths]
    _check_read_once(sources)
    if len(selections) > len(sources) and sources[0].can_reopen:
        sources.append(Source(paths[0]))
    alphabet, streams = _parse([Document(source) for source in sources], settings)
    if len(streams) < len(selections):
        sources, streams = sources * 2, list(tee(streams[0]))

    is_guess = alphabet is None
    sampled = list(map(SampledInput, sources, streams, selections))
    alphabet = alphabet or _guess_alphabet([each.sample for each in sampled], texts)
    files = [
        each.stream(RecordMaker(source.name, alphabet, is_guess, settings.keep_gaps, each.is_aligned))
        for source, each in zip(sources, sampled, strict=True)
    ]
    return Inputs(alphabet, files)


def _guess_alphabet(files: list[LetterSample], texts: dict[int, str]) -> Alphabet:
    """A literal takes the alphabet of the files, and has a say only where it is plainly of another kind."""
    literals = [LetterSample(f"sequence {literal_id(index)}", [without_layout(text)]) for index, text in texts.items()]
    if all(each.composition.is_nucleic for each in files):
        is_sure = any(each.is_nearly_nucleic for each in files)
        return choose_alphabet(files + [each for each in literals if is_sure and each.is_protein])
    return choose_alphabet(files + [each for each in literals if each.is_oligo])


def _open_literals(texts: list[str], selections: list[Selection], settings: ReadSettings) -> Inputs:
    name = settings.alphabet
    if settings.strings:
        if settings.input_format != "auto":
            raise SeqcmpError("--input-format is for files; with --strings, use --alphabet")
        if name != "text":
            advise_of_file_names(texts)
    elif name == "auto" and settings.input_format == "text":
        name = "text"
    elif name == "auto" and any(map(str.islower, texts)) and any(map(_is_protein_in_capitals, texts)):
        name = "protein" if spell_peptides(texts) else name
    alphabet, records = read_literals(texts, name, settings.keep_gaps)
    return Inputs(alphabet, list(map(_literal_stream, records * 2, selections)))


def _is_protein_in_capitals(text: str) -> bool:
    sample = LetterSample("", [text])
    return sample.is_peptide and sample.is_protein


def _literal_stream(record: Record, selection: Selection) -> RecordStream:
    name = f"sequence {record.id}"
    if selection.id not in (None, record.id):
        raise selection.missing(name, [record.id])
    return RecordStream(name, [[selection.cut(record, name)]])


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

    sniff = sniff_headers if alphabet is Alphabet.TEXT else sniff_format
    formats = [sniff(document) if given == "auto" else given for document in documents]
    headerless = [document for document, name in zip(documents, formats, strict=True) if not name]
    vouching = next((document for document in documents if document not in headerless), None)
    if given == "text" or (headerless and not alphabet and not are_sequences(headerless, vouching, settings.keep_gaps)):
        alphabet = Alphabet.TEXT
    as_text = alphabet is Alphabet.TEXT
    return alphabet, [
        read_batches(
            document, name or ("text" if as_text else "bare"), ParseSettings(title, as_text, settings.keep_features)
        )
        for document, name, title in zip(documents, formats, _file_titles(documents), strict=True)
    ]


def _file_titles(documents: list[Document]) -> list[str]:
    """Ids for records with no header: the files' names, or their paths where names would be confused."""
    paths = [document.source.argument for document in documents]
    names = [os.path.basename(path) for path in paths]
    chosen = names if len(set(names)) == len(set(paths)) else paths
    return ["stdin" if name == STANDARD_INPUT else one_word(name) for name in chosen]
