"""Refuses a record that is no coding sequence, and looks for a reading under which it would be one."""

from collections.abc import Iterable
from functools import partial

from seqcmp.model.alphabet import Alphabet, reverse_complement
from seqcmp.model.codons import CODON, STOP, translations
from seqcmp.model.errors import SeqcmpError, listed
from seqcmp.model.genetic_code import code_numbers, genetic_code
from seqcmp.model.numbers import counted
from seqcmp.model.record import Record
from seqcmp.reading.stream import RecordStream

_COMMONEST_CODES = (1, 2, 5, 4, 6)


def require_coding(streams: Iterable[RecordStream], code_number: int) -> None:
    for stream in streams:
        stream.check_each(partial(check_coding, code_number=code_number, source=stream.name))


def check_coding(record: Record, code_number: int, source: str = "") -> None:
    """`source` is the name of its input. Positions are those of the whole record."""
    letters, spare = record.letters, len(record.letters) % CODON
    stops = _inner_stops(letters, code_number)
    if not (spare or stops):
        return
    start, end = record.before + 1, record.before + len(letters)
    literal = f"sequence {record.id}"
    place = literal if source in ("", literal) else f"{source}: record {record.id}"
    part = f" in {start}-{end}" if record.before or record.after else ""
    faults = []
    if spare:
        last = f"{letters[-spare:]} at {end - spare + 1}"
        faults.append(f"{counted(len(letters), 'base')}{part}, which is no multiple of three ({last} is left over)")
    if stops:
        first, others = stops[0], f", the first of {len(stops):,}" * (len(stops) > 1)
        faults.append(f"the inner stop {letters[first : first + CODON]} at {start + first}{others}")
    remedy = _remedy_for_stops(record, code_number) if stops else "remove what is left over, or correct the frame"
    gaps = " (positions leave gaps out)" * record.had_gaps
    raise SeqcmpError(f"{place} has {', and '.join(faults)}{gaps}; {remedy}")


def _inner_stops(letters: str, code_number: int) -> list[int]:
    """Where each starts. The last whole codon may be a stop."""
    (residues,) = translations([letters[: len(letters) // CODON * CODON]], code_number)
    if STOP not in residues[:-1]:
        return []
    return [CODON * index for index, residue in enumerate(residues[:-1]) if residue == STOP]


def _remedy_for_stops(record: Record, code_number: int) -> str:
    """Another code comes last, since one with few stops may suit a wrong frame too."""
    letters, readings = record.letters, []
    starts = [str(record.before + 1 + shift) for shift in (1, 2) if not _inner_stops(letters[shift:], code_number)]
    if starts:
        readings.append(f"if read from position {listed(starts)}")
    reverse = reverse_complement(letters, Alphabet.DNA)
    if any(not _inner_stops(reverse[shift:], code_number) for shift in range(CODON)):
        readings.append("on the other strand")
    for number in dict.fromkeys([*_COMMONEST_CODES, *code_numbers()]):
        code = genetic_code(number)
        # A code whose stops all have a second meaning would suit any sequence.
        if STOP in code.residues.values() and not _inner_stops(letters, number):
            return f"it has none {', or '.join([*readings, f'under --genetic-code {number} ({code.name})'])}"
    if readings:
        return f"it has none {', or '.join(readings)}; no other --genetic-code helps"
    return "no other frame, strand or --genetic-code helps, so look for a frameshift, an intron or a UTR"
