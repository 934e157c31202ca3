"""A spliced alignment for people: a header, a table of the exons, then their blocks with each intron folded."""

from collections.abc import Iterable, Iterator

from seqcmp.model.alignment import ColumnKind
from seqcmp.model.numbers import counted, plain_number
from seqcmp.model.path import DELETE, INSERT
from seqcmp.model.spliced_alignment import SplicedAlignment
from seqcmp.model.splicing import KNOWN_SIGNALS, Span, tail_letters
from seqcmp.output.marks import match_bar
from seqcmp.output.stream import OutputStream
from seqcmp.output.terminal import palette
from seqcmp.output.terminal.blocks import Row, write_blocks
from seqcmp.output.terminal.header import engine_entry, record_entry, share, write_header
from seqcmp.output.terminal.table import write_table

# In the order of ColumnKind.
_STYLES = (palette.SAME, palette.DIFFERENT, palette.GAP, palette.SIMILAR, palette.QUIET)
_HEADINGS = ("exon", "in A", "in B", "length", "identity", "intron", "signal")
_INTRON_LETTERS = 8  # shown at each end


def write_genes(out: OutputStream, alignments: Iterable[SplicedAlignment]) -> None:
    for index, found in enumerate(alignments):
        out.write("\n\n" if index or out.continues else "")
        write_header(out, _entries(out, found))
        if found.significant:
            out.write("\n")
            write_table(out, _HEADINGS, _exon_rows(found), range(6))
            _write_exons(out, found)


def _entries(out: OutputStream, found: SplicedAlignment) -> Iterator[tuple[str, str]]:
    scheme = found.model.scheme
    alphabet = scheme.encoder.alphabet
    yield record_entry(out, "A", found.a, alphabet)
    yield record_entry(out, "B", found.b, alphabet)
    yield "Alignment", f"spliced, {alphabet.label}" + ", reverse strand of A" * (found.strand == "-")
    yield "Scoring", scheme.description
    yield engine_entry(found.algorithm, found.exact)
    yield "Score", out.paint(str(plain_number(found.score)), palette.HEADING)
    size = len(found.a.letters)
    aligned = size - sum(found.unaligned)
    if not found.significant:
        best = f"the best alignment, of {counted(aligned, 'letter')} of A, may be by chance"
        yield "Gene", f"none found: {best if aligned else 'nothing aligns'}"
        return
    yield "Gene", _gene(found)
    yield "Aligned", f"{share(aligned, size)} of A"
    if aligned < size:
        yield "Unaligned", _unaligned(found)
    # The samples beside the counts are the key to the blocks.
    counts = [share(count, found.length - found.skipped) for count in (found.identities, found.gaps)]
    width = max(map(len, counts)) + 2
    pairs = f"{out.paint('| same', palette.SAME)}  {out.paint('. different', palette.DIFFERENT)}"
    yield "Identity", counts[0].ljust(width) + pairs
    yield "Gaps", counts[1].ljust(width) + out.paint("- gap", palette.GAP)
    if found.skipped:
        yield "Skipped", f"{found.skipped:,} more".ljust(width) + out.paint("? holds an ambiguity code", palette.QUIET)


def _gene(found: SplicedAlignment) -> str:
    exons = counted(len(found.exons), "exon")
    if found.direction is None:
        return f"{exons}; no splice signal tells which strand is transcribed"
    return f"{exons}, on the {found.direction} strand of B" + "; A is antisense" * (found.direction != found.strand)


def _unaligned(found: SplicedAlignment) -> str:
    (before, after), in_tail = found.unaligned, tail_letters(found.a.letters)
    ends = ("first", in_tail[:before], "T"), ("last", in_tail[len(in_tail) - after :], "A")
    return " and ".join(
        f"its {end} {counted(len(letters), 'letter')}" + f" (with poly-{base})" * bool(letters.any())
        for end, letters, base in ends
        if len(letters)
    )


def _numbers(found: SplicedAlignment) -> range:
    """The exons are listed in B's order, and numbered in the gene's."""
    return range(1, len(found.exons) + 1)[:: -1 if found.gene_strand == "-" else 1]


def _exon_rows(found: SplicedAlignment) -> Iterator[list[str]]:
    kinds, introns = found.column_kinds(), zip(found.introns, found.signals, strict=True)
    for number, in_a, in_b, columns in zip(
        _numbers(found), found.a_exons, found.exons, found.exon_columns, strict=True
    ):
        judged = kinds[columns][kinds[columns] != ColumnKind.SKIPPED]
        identity = share(int((judged == ColumnKind.SAME).sum()), len(judged)).partition("(")[2].rstrip(")")
        following = ["", ""]
        if (intron := next(introns, None)) is not None:
            (start, end), signal = intron
            following = [f"{end - start:,}", signal + " (non-canonical)" * (signal not in KNOWN_SIGNALS)]
        yield [str(number), _shown(in_a), _shown(in_b), f"{in_b[1] - in_b[0]:,}", identity, *following]


def _shown(span: Span) -> str:
    return f"{span[0] + 1}-{span[1]}"


def _write_exons(out: OutputStream, found: SplicedAlignment) -> None:
    kinds, operations, introns = found.column_kinds(), found.path.columns(), iter(found.introns)
    for number, in_a, in_b, part in zip(_numbers(found), found.a_exons, found.exons, found.exon_columns, strict=True):
        a_first, a_step = (in_a[1], -1) if found.strand == "-" else (in_a[0] + 1, 1)
        rows = [
            Row(found.aligned_a[part], found.a.id, kinds[part], operations[part] != DELETE, a_first, a_step),
            Row(match_bar(kinds[part])),
            Row(found.aligned_b[part], found.b.id, kinds[part], operations[part] != INSERT, in_b[0] + 1),
        ]
        out.write("\n" + out.paint(f"Exon {number}", palette.HEADING))
        write_blocks(out, rows, _STYLES)
        if (intron := next(introns, None)) is not None:
            start, end = intron
            shown = min(_INTRON_LETTERS, (end - start) // 2)
            folded = f"{found.b_letters((start, start + shown))}...{found.b_letters((end - shown, end))}"
            out.write("\n" + out.paint(f"Intron of {end - start:,}: {folded}", palette.QUIET) + "\n")
