"""VCF 4.3 with a haploid column for each sample. It holds the calls of all samples, and none of their letters."""

import re
from array import array
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from urllib.parse import quote

import numpy as np

import seqcmp
from seqcmp.model.errors import advise
from seqcmp.model.record import Record
from seqcmp.model.variants import DELETION, MISSING, SNP, SampleVariants, Variant, changed_letters
from seqcmp.output.escaping import visible
from seqcmp.output.formats.checks import unfit_name
from seqcmp.output.stream import OutputStream

_CONTIG_NAME = re.compile(r"[0-9A-Za-z!#$%&+./:;?@^_|~-][0-9A-Za-z!#$%&*+./:;=?@^_|~-]*")
_AS_BASES = str.maketrans("URYSWKMBDHV", "T" + "N" * 10)
_DEFINITIONS = (
    '##INFO=<ID=AC,Number=A,Type=Integer,Description="Samples with each ALT allele">',
    '##INFO=<ID=AN,Number=1,Type=Integer,Description="Samples that are called here">',
    '##INFO=<ID=EFFECTS,Number=.,Type=String,Description="Amino-acid changes in any sample, as GENE:D614G">',
    '##FORMAT=<ID=GT,Number=1,Type=String,Description="Genotype">',
)
_COLUMNS = ("#CHROM", "POS", "ID", "REF", "ALT", "QUAL", "FILTER", "INFO", "FORMAT")


@dataclass
class _Site:
    carriers: dict[str, "array[int]"] = field(default_factory=lambda: defaultdict(lambda: array("i")))  # by ALT
    effects: dict[str, None] = field(default_factory=dict)


class _Contig:
    """The SNPs at one position share a line. Each indel has its own, since joining them would need normalising."""

    def __init__(self) -> None:
        self._sites: dict[tuple[int, str, str], _Site] = defaultdict(_Site)
        # Each is a sample's number, and the first and last position of a span.
        self._covered, self._without_base = array("q"), array("q")

    def add(self, number: int, sample: SampleVariants) -> None:
        for span in sample.covered:
            self._covered.extend((number, *span))
        for variant in sample.variants:
            if variant.type == MISSING:
                self._without_base.extend((number, variant.position, variant.end))
            else:
                self._add_call(number, variant)

    def lines(self, name: str, samples: int) -> Iterator[str]:
        covered, without_base = (np.array(each).reshape(-1, 3).T for each in (self._covered, self._without_base))
        for (position, _, ref), site in sorted(self._sites.items()):
            end, alts = position + len(ref) - 1, sorted(site.carriers)
            genotypes = np.full((samples, 2), list(b"\t."), np.uint8)
            genotypes[covered[0, (covered[1] <= position) & (covered[2] >= end)], 1] = ord("0")
            genotypes[without_base[0, (without_base[1] <= end) & (without_base[2] >= position)], 1] = ord(".")
            for allele, alt in enumerate(alts, 1):
                genotypes[site.carriers[alt], 1] = ord(str(allele))
            counts = ",".join(str(len(site.carriers[alt])) for alt in alts)
            info = f"AC={counts};AN={np.count_nonzero(genotypes[:, 1] != ord('.'))}"
            if site.effects:
                info += ";EFFECTS=" + ",".join(site.effects)
            yield f"{name}\t{position}\t.\t{ref}\t{','.join(alts)}\t.\tPASS\t{info}\tGT{genotypes.tobytes().decode()}\n"

    def _add_call(self, number: int, variant: Variant) -> None:
        ref, alt = ((each or "").translate(_AS_BASES) for each in (variant.ref, variant.alt))
        site = self._sites[variant.position, "" if variant.type == SNP else alt, ref]
        site.carriers[alt].append(number)
        for effect in variant.effects:
            gene, _, change = effect.rpartition(":")
            site.effects[f"{quote(gene, safe='()+/')}:{change}"] = None
        if variant.type == DELETION:
            self._without_base.extend((number, *changed_letters(variant)[0]))


def write_vcf(references: Sequence[Record], out: OutputStream, samples: Iterable[SampleVariants]) -> None:
    for record in references:
        if not _CONTIG_NAME.fullmatch(record.id):
            raise unfit_name("VCF", record.id, "a contig's name has no space, comma, quote, bracket or backslash")
    contigs, names = {record.id: _Contig() for record in references}, []
    for number, sample in enumerate(samples):
        names.append(visible(sample.a))
        if sample.b is not None:
            contigs[sample.b].add(number, sample)
    out.write_lines(["##fileformat=VCFv4.3", f"##source=seqcmp {seqcmp.__version__}"])
    out.write_lines(f"##contig=<ID={record.id},length={record.whole_length}>" for record in references)
    out.write_lines([*_DEFINITIONS, "\t".join([*_COLUMNS, *_distinct(names)])])
    for name, contig in contigs.items():
        for line in contig.lines(name, len(names)):
            out.write(line)


def _distinct(names: list[str]) -> list[str]:
    taken, copies, columns = set(names), dict.fromkeys(names, 0), []
    for name in names:
        copies[name] += 1
        column = name
        if copies[name] > 1:
            while (column := f"{name}_{copies[name]}") in taken:
                copies[name] += 1
            taken.add(column)
            advise("sample names", f"VCF needs distinct names, so another sample named {name} is {column} there")
        columns.append(column)
    return columns
