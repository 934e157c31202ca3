"""Turns the Python objects that callers pass into records or items."""

import sys
from collections.abc import Hashable, Mapping, Sequence, Set
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from seqcmp.model.alphabet import Alphabet
from seqcmp.model.encoding import Encoded, Encoder, encode_items
from seqcmp.model.errors import SeqcmpError
from seqcmp.model.features import Annotation
from seqcmp.model.record import Record
from seqcmp.model.resources import Resources
from seqcmp.model.sizes import parse_size
from seqcmp.reading.letters import phred_letters
from seqcmp.reading.literals import read_literals
from seqcmp.reading.records import annotate, without_gap_qualities

if TYPE_CHECKING:
    from Bio.Seq import MutableSeq, Seq
    from Bio.SeqRecord import SeqRecord

Letters: TypeAlias = "str | bytes | bytearray | Seq | MutableSeq | SeqRecord"
Items: TypeAlias = "Letters | Sequence[Hashable]"


class Itemized(NamedTuple):
    items: list[Sequence[Hashable]]
    encoded: Encoded
    alphabet: Alphabet


def resources_of(max_memory: int | str) -> Resources:
    return Resources(parse_size(max_memory), one_pair_call=True)


def threaded_resources(max_memory: int | str, threads: int | None) -> Resources:
    from seqcmp.batch.threads import allowed_cores

    if threads is not None and (isinstance(threads, bool) or not hasattr(threads, "__index__") or threads < 1):
        raise SeqcmpError(f"threads is {threads!r}; give a whole number from 1, or None for every core allowed")
    return Resources(parse_size(max_memory), int(threads or allowed_cores()))


def records_of(
    sequences: Sequence[Letters], alphabet: str, keep_gaps: bool = False, keep_features: bool = False
) -> tuple[Alphabet, list[Record]]:
    if {*map(type, sequences)} == {str}:
        return read_literals(sequences, alphabet, keep_gaps)  # type: ignore[arg-type]
    chosen, records = read_literals(texts_of(sequences), alphabet, keep_gaps)
    for record, sequence in zip(records, sequences, strict=True):
        label(record, sequence, keep_features)
    return chosen, records


def label(record: Record, sequence: object, keep_features: bool = False) -> None:
    """Gives a record the id and the annotation of the object that it was made from."""
    record.id = getattr(sequence, "id", record.id)
    if hasattr(sequence, "letter_annotations"):
        _copy_annotation(sequence, record, keep_features)


def texts_of(sequences: Sequence[Letters]) -> list[str]:
    texts = []
    for sequence in sequences:
        if (text := letters_of(sequence)) is None:
            raise TypeError(f"a sequence must be str, bytes, Seq or SeqRecord, not {type(sequence).__name__}")
        texts.append(str.__str__(text))  # compiled code refuses a subclass, such as NumPy's
    return texts


def _copy_annotation(source: Any, record: Record, keep_features: bool) -> None:
    """From a SeqRecord. What it says of each position holds only if no more than gaps were dropped."""
    circular = source.annotations.get("topology") == "circular"
    scores = source.letter_annotations.get("phred_quality")
    record.circular = circular
    if scores is None and not keep_features:
        return
    letters = str(source.seq)
    if len(letters) - record.had_gaps * (letters.count("-") + letters.count(".")) != len(record.letters):
        return
    if scores is not None and (qualities := phred_letters(scores)):
        record.qualities = without_gap_qualities(qualities, letters) if record.had_gaps else qualities
    if keep_features:
        from seqcmp.reading.features import from_biopython

        place = f"record {record.id}"
        annotate(record, Annotation(circular, from_biopython(source.features, place)), letters, place)


def items_of(sequences: Sequence[Items], alphabet: str, ignore_case: bool, keep_gaps: bool = False) -> Itemized:
    """Letters if every sequence is made of them; otherwise items, compared as they are."""
    texts = [text for each in sequences if (text := letters_of(each)) is not None]
    if len(texts) == len(sequences):
        chosen, records = read_literals(texts, alphabet, keep_gaps)
        letters = [record.letters for record in records]
        return Itemized(list(letters), Encoder(chosen, ignore_case).encode(*letters), chosen)
    if alphabet != "auto" or ignore_case:
        raise TypeError("alphabet and ignore_case apply only to str, bytes, Seq and SeqRecord")
    items = [_listed(each) for each in sequences]
    return Itemized(items, encode_items(*items), Alphabet.TEXT)


def is_letters(sequence: object) -> bool:
    return letters_of(sequence) is not None


def listed_sequences(sequences: Any, function: str) -> list[Any]:
    """Going through a dict would give its keys, and through one sequence its letters."""
    if isinstance(sequences, Mapping):
        raise TypeError(f"{function} takes a list of sequences, not a {type(sequences).__name__}; give its .values()")
    if is_letters(sequences):
        raise TypeError(f"{function} takes a list of sequences, not one sequence")
    return list(sequences)


def one_or_several(sequences: Any, function: str) -> list[Any]:
    return [sequences] if is_letters(sequences) else listed_sequences(sequences, function)


def _listed(sequence: Any) -> Sequence[Hashable]:
    if isinstance(sequence, Set | Mapping):
        raise TypeError(f"a sequence must have an order of items, which a {type(sequence).__name__} has not")
    return list(sequence)


def letters_of(sequence: Any) -> str | None:
    if isinstance(sequence, str):
        return sequence
    if isinstance(sequence, (bytes, bytearray)):
        return sequence.decode("latin-1")  # a letter for each byte, so that positions hold
    # Whoever holds a Biopython object has imported its module; others need not wait for that.
    if (records := sys.modules.get("Bio.SeqRecord")) and isinstance(sequence, records.SeqRecord):
        sequence = sequence.seq
    if (seqs := sys.modules.get("Bio.Seq")) and isinstance(sequence, (seqs.Seq, seqs.MutableSeq)):
        return str(sequence)
    return None
