"""GFF3 1.26: an mRNA for each spliced alignment, and its exons, each with the part of the transcript as its Target."""

import re
from collections.abc import Iterable, Iterator

from seqcmp.model.numbers import plain_number
from seqcmp.model.spliced_alignment import SplicedAlignment
from seqcmp.model.splicing import Span
from seqcmp.output.formats.checks import advise_on_gaps
from seqcmp.output.stream import OutputStream

_UNFIT_IN_SEQID = re.compile(r"[^a-zA-Z0-9.:^*$@!+_?|-]")
_UNFIT_IN_VALUE = re.compile(r"[^!-~]|[%;=&,]")


def write_gff3(out: OutputStream, genes: Iterable[SplicedAlignment]) -> None:
    header = [] if out.continues else ["##gff-version 3"]
    for gene in genes:
        advise_on_gaps(gene.b)
        # A run that fails on its first pair prints nothing, not even the header.
        out.write_lines([*header, *_lines(gene)])
        header = []
    out.write_lines(header)


def _lines(gene: SplicedAlignment) -> Iterator[str]:
    seqid, name = _escaped(_UNFIT_IN_SEQID, gene.b.id), _escaped(_UNFIT_IN_VALUE, gene.a.id)
    sense = "+" if gene.gene_strand == gene.strand else "-"

    def line(kind: str, in_b: Span, in_a: Span, score: object, attributes: str) -> str:
        columns = seqid, "seqcmp", kind, in_b[0] + 1, in_b[1], score, gene.gene_strand, "."
        return "\t".join(map(str, columns)) + f"\t{attributes};Target={name} {in_a[0] + 1} {in_a[1]} {sense}"

    # By the records' places in their inputs, since ids may repeat.
    key = f"mRNA{gene.a.index + 1}.{gene.b.index + 1}"
    shares = f"identity={gene.identity:.4g};coverage={gene.a_coverage:.4g}"
    yield line("mRNA", gene.b_span, gene.a_span, plain_number(gene.score), f"ID={key};Name={name};{shares}")
    for in_b, in_a in zip(gene.exons, gene.a_exons, strict=True):
        yield line("exon", in_b, in_a, ".", f"Parent={key}")


def _escaped(unfit: re.Pattern[str], text: str) -> str:
    return unfit.sub(lambda found: "".join(f"%{byte:02X}" for byte in found[0].encode("utf-8", "replace")), text)
