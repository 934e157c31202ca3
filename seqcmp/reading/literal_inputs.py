"""Opens the literals among the arguments of a run: all of them with --strings, or those after `asis:`."""

from seqcmp.model.alphabet import Alphabet
from seqcmp.model.errors import SeqcmpError
from seqcmp.model.record import Record
from seqcmp.reading.alphabets import LetterSample, choose_alphabet
from seqcmp.reading.letters import without_layout
from seqcmp.reading.literal_arguments import advise_of_file_names, spell_peptides
from seqcmp.reading.literals import literal_id, literal_record, read_literals
from seqcmp.reading.selection import Selection
from seqcmp.reading.settings import ReadSettings
from seqcmp.reading.stream import RecordStream


def literal_sample(index: int, text: str) -> LetterSample:
    return LetterSample(f"sequence {literal_id(index)}", [without_layout(text)])


def alphabet_beside_literals(texts: dict[int, str], files: list[LetterSample]) -> Alphabet:
    """A literal takes the alphabet of the files, and has a say only where it is plainly of another kind."""
    literals = [literal_sample(index, text) for index, text in texts.items()]
    if all(each.composition.is_nucleic for each in files):
        is_sure = any(each.is_nearly_nucleic for each in files)
        return choose_alphabet(files + [each for each in literals if is_sure and each.is_protein])
    return choose_alphabet(files + [each for each in literals if each.is_oligo])


def open_literals(
    texts: list[str], selections: list[Selection], settings: ReadSettings
) -> tuple[Alphabet, list[RecordStream]]:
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
    return alphabet, list(map(_stream, records * 2, selections))


def _is_protein_in_capitals(text: str) -> bool:
    sample = LetterSample("", [text])
    return sample.is_peptide and sample.is_protein


def literal_stream(
    index: int, text: str, alphabet: Alphabet, selection: Selection, settings: ReadSettings
) -> RecordStream:
    return _stream(literal_record(literal_id(index), text, alphabet, settings.keep_gaps), selection)


def _stream(record: Record, selection: Selection) -> RecordStream:
    name = f"sequence {record.id}"
    if selection.id not in (None, record.id):
        raise selection.missing(name, [record.id])
    return RecordStream(name, [[selection.cut(record, name)]])
