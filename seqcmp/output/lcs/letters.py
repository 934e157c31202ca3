"""Common subsequences of letters in the formats that other tools read."""

from collections.abc import Iterable

from seqcmp.model.encoding import Encoder, code_points, text_of
from seqcmp.model.errors import listed
from seqcmp.model.subsequence import LcsResult
from seqcmp.output.formats.checks import check_no_dashes
from seqcmp.output.formats.clustal import write_clustal
from seqcmp.output.formats.fasta import write_fasta
from seqcmp.output.lcs.rows import gapped, lay_out, oriented_sequences
from seqcmp.output.stream import OutputStream


def letters_of(result: LcsResult) -> str:
    assert result.subsequence is not None
    return text_of(code_points(result.records[0].letters)[result.units[0].covered(result.subsequence.matched[0])])


def write_letters(out: OutputStream, results: Iterable[LcsResult]) -> None:
    for result in results:
        description = f"of {listed([record.id for record in result.records], 'and')}"
        description += "" if result.count is None else f", one of {result.count}"
        write_fasta(out, (_name(result), description, letters_of(result)))


def write_rows(out: OutputStream, results: Iterable[LcsResult]) -> None:
    """The inputs, aligned on the subsequence alone, above a row that holds it."""
    for result in results:
        check_no_dashes("Clustal", result.records)
        sequences = list(oriented_sequences(result))
        shared, filled = lay_out(sequences, stacked=False)
        rows = [
            gapped(record.letters, sequence.order, own)
            for record, sequence, own in zip(result.records, sequences, filled, strict=True)
        ]
        rows.append(gapped(result.records[0].letters, sequences[0].order[sequences[0].matched], shared))
        names = [*(record.id for record in result.records), _name(result)]
        write_clustal(out, names, rows, Encoder(result.alphabet))


def _name(result: LcsResult) -> str:
    return f"lcs_{result.number}" if result.number else "lcs"
