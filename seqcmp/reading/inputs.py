"""Opens the inputs of a run, and settles their formats and their alphabet."""

import os
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import tee

from seqcmp.model.alphabet import Alphabet
from seqcmp.model.errors import SeqcmpError, check_choice
from seqcmp.reading.alphabets import choose_alphabet, named_alphabet
from seqcmp.reading.document import Document
from seqcmp.reading.literal_arguments import literal_of
from seqcmp.reading.parsed_records import ParsedRecords, ParseSettings, one_word
from seqcmp.reading.parsing import read_batches
from seqcmp.reading.selection import Selection
from seqcmp.reading.settings import INPUT_FORMATS, ReadSettings
from seqcmp.reading.sides import alphabets_of_sides
from seqcmp.reading.sniffing import sniff_format, sniff_headers
from seqcmp.reading.source import STANDARD_INPUT, Source
from seqcmp.reading.stream import RecordStream, SampledInput

__all__ = ["Inputs", "RecordStream", "open_inputs"]


@dataclass
class Inputs:
    alphabet: Alphabet  # protein, if one side is to be translated
    files: list[RecordStream]
    sides: list[Alphabet] | None = None  # A's and B's, if they were settled apart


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
    paths = [argument for index, argument in enumerate(arguments) if index not in texts]
    places = [index for index in range(len(selections)) if index not in texts]
    alphabet, sampled = _open_files(paths, [selections[index] for index in places], settings) if paths else (None, [])
    files = dict(zip(places, sampled, strict=True)) if paths else {}
    if texts:
        from seqcmp.reading import literal_inputs

    sides = None
    if settings.side_alphabets and settings.alphabet == "auto" and not alphabet:
        samples = [files[at].sample if at in files else literal_inputs.literal_sample(at, texts[at]) for at in (0, 1)]
        sides = alphabets_of_sides(samples, settings.side_alphabets)
    if not (paths or sides):
        return Inputs(*literal_inputs.open_literals(list(texts.values()), selections, settings))

    is_guess, samples = alphabet is None, [each.sample for each in sampled]
    if sides:
        alphabet = Alphabet.PROTEIN if Alphabet.PROTEIN in sides else sides[0]
    elif not alphabet:
        alphabet = literal_inputs.alphabet_beside_literals(texts, samples) if texts else choose_alphabet(samples)
    streams = [
        files[at].stream(own, is_guess and not _is_named(settings, at), settings.keep_gaps)
        if at in files
        else literal_inputs.literal_stream(at, texts[at], own, selections[at], settings)
        for at, own in enumerate(sides or [alphabet] * len(selections))
    ]
    return Inputs(alphabet, streams, sides)


def _is_named(settings: ReadSettings, side: int) -> bool:
    return settings.side_alphabets is not None and settings.side_alphabets[side] != "auto"


def _open_files(
    paths: Sequence[str], selections: list[Selection], settings: ReadSettings
) -> tuple[Alphabet | None, list[SampledInput]]:
    """With the alphabet, if the settings or the formats settle it."""
    sources = [Source(path) for path in paths]
    _check_read_once(sources)
    if len(selections) > len(sources) and sources[0].can_reopen:
        sources.append(Source(paths[0]))
    alphabet, streams = _parse([Document(source) for source in sources], settings)
    if len(streams) < len(selections):
        sources, streams = sources * 2, list(tee(streams[0]))
    return alphabet, list(map(SampledInput, sources, streams, selections))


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
    if given == "text":
        alphabet = Alphabet.TEXT
    elif headerless and not alphabet:
        from seqcmp.reading.headerless import are_sequences

        alphabet = None if are_sequences(headerless, vouching, settings.keep_gaps) else Alphabet.TEXT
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
