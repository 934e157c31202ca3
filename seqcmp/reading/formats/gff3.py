"""GFF3: rows of features, then the sequences as FASTA. Biopython has no parser for the rows."""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import chain, pairwise
from typing import NamedTuple
from urllib.parse import unquote

from seqcmp.model.errors import SeqcmpError
from seqcmp.model.features import Annotation, CodingFeature, FeaturePart
from seqcmp.reading import limits
from seqcmp.reading.document import Document, LineBlock
from seqcmp.reading.features import coding_feature, leave_out
from seqcmp.reading.formats.fasta import read_fasta_blocks
from seqcmp.reading.parsed_records import ParsedRecords, ParseSettings

_FASTA = re.compile(r"\n(?:##FASTA|>)")
_ROW = re.compile(r"[^#\t]")


class _Row(NamedTuple):
    line: int
    type: str
    start: str
    end: str
    strand: str
    phase: str
    attributes: dict[str, str]


class _Molecule:
    """The rows about one sequence."""

    def __init__(self) -> None:
        self.circumference: int | None = None
        self.cds: list[_Row] = []
        self.parents: dict[str, _Row] = {}  # by ID


def read_gff3(document: Document, settings: ParseSettings) -> Iterator[ParsedRecords]:
    molecules, blocks = _read_rows(document, settings.keep_features)
    if blocks is None:
        raise SeqcmpError(
            f"{document.name} is GFF3 with no ##FASTA section, so it has no sequences; give the FASTA file that "
            "it annotates, or compare it as it is with --input-format text"
        )
    for batch in read_fasta_blocks(document, blocks, settings):
        ids = ("".join(title.split()[:1]) for title in batch.titles)
        batch.annotations = [_annotation(document, molecules.get(each)) for each in ids]
        yield batch


def gff3_annotations(document: Document) -> dict[str, Annotation]:
    molecules, _ = _read_rows(document, keep_features=True)
    return {name: _annotation(document, molecule) for name, molecule in molecules.items()}


def _read_rows(document: Document, keep_features: bool) -> tuple[dict[str, _Molecule], Iterator[LineBlock] | None]:
    """Also returns the lines of FASTA, if there are any."""
    molecules: dict[str, _Molecule] = defaultdict(_Molecule)
    blocks = document.blocks()
    size = kept = filler = 0
    for block in blocks:
        fasta = _FASTA.search("\n" + block.text)
        text = block.text[: fasta.start()] if fasta else block.text
        size, filler = size + len(text), 0 if "=" in text else filler + len(text)
        if block.continues_line or filler > limits.FILLER:
            raise limits.too_long(document.place(block.line), "a stretch with no features", limits.FILLER)
        if size > limits.ANNOTATION:
            raise limits.too_long(document.place(block.line), "the annotation", limits.ANNOTATION)
        if keep_features or "Is_circular" in text:
            for number, line in enumerate(text.split("\n"), block.line):
                if _ROW.match(line) and (keep_features or "Is_circular" in line):
                    kept += _add_row(document, molecules, number, line, keep_features)
            if kept > limits.ROWS:
                raise limits.too_many_lines(document.name)
        if fasta:
            return molecules, chain([block.part(fasta.start(), len(block.text))], blocks)
    return molecules, None


def _add_row(document: Document, molecules: dict[str, _Molecule], number: int, line: str, keep_features: bool) -> bool:
    """Returns whether the row is held."""
    cells = line.split("\t") if "\t" in line.strip() else line.split(None, 8)
    if len(cells) < 8:
        if keep_features and "CDS" in cells[2:3]:
            leave_out(document.place(number), "its row has too few columns")
        return False
    name, _, kind, start, end, _, strand, phase, pairs, *_ = *map(str.strip, cells), ""
    if kind in ("exon", "match", "match_part", "cDNA_match"):
        return False
    attributes = {key.strip(): value for key, _, value in (pair.partition("=") for pair in pairs.strip('"').split(";"))}
    molecule, row = molecules[unquote(name)], _Row(number, kind, start, end, strand, phase, attributes)
    if attributes.get("Is_circular", "").lower() == "true":
        molecule.circumference = int(end) if _is_position(end) else 0
    if kind == "CDS":
        molecule.cds += [row] * keep_features
    elif keep_features and "ID" in attributes:
        molecule.parents[attributes["ID"]] = row
    return True


def _is_position(cell: str) -> bool:
    return cell.isdecimal() and len(cell) < 19


def _annotation(document: Document, molecule: _Molecule | None) -> Annotation:
    if molecule is None:
        return Annotation()
    features = []
    for parent, rows in _coding_groups(molecule):
        try:
            features.append(_feature(rows, parent, molecule))
        except ValueError as error:
            leave_out(document.place(rows[0].line), error)
    return Annotation(molecule.circumference is not None, tuple(features))


def _coding_groups(molecule: _Molecule) -> Iterator[tuple[str, list[_Row]]]:
    """The rows of each CDS, with its parent. They should share an ID, but many programs give each its own."""
    families: dict[str, dict[str, list[_Row]]] = {}
    for row in molecule.cds:
        own = row.attributes.get("ID", "")
        for parent in row.attributes.get("Parent", "").split(","):
            family = parent or f"\t{own or row.line}"
            families.setdefault(family, {}).setdefault(own, []).append(row)
    for parent, by_id in families.items():
        groups = list(by_id.values())
        is_transcript = parent not in molecule.parents or not molecule.parents[parent].type.endswith("gene")
        rows = [row for group in groups for row in group]
        if is_transcript and len(rows) == len(groups) and not _overlap(rows):
            groups = [rows]
        yield from ((parent, group) for group in groups)


def _overlap(rows: list[_Row]) -> bool:
    spans = sorted((int(row.start), int(row.end)) for row in rows if _is_position(row.start) and _is_position(row.end))
    return any(before[1] >= after[0] for before, after in pairwise(spans))


def _feature(rows: list[_Row], parent: str, molecule: _Molecule) -> CodingFeature:
    for row in rows:
        if not (_is_position(row.start) and _is_position(row.end) and 0 < int(row.start) <= int(row.end)):
            raise ValueError(f"{row.start} to {row.end} is no range")
        if row.strand not in ("+", "-") or row.phase not in (".", "0", "1", "2"):
            raise ValueError("its strand is not + or -, or its phase is not 0, 1 or 2")
    rows = _in_translation_order(rows, molecule.circumference)
    parts = tuple(FeaturePart(int(row.start) - 1, int(row.end), 1 if row.strand == "+" else -1) for row in rows)
    first, last = rows[0], rows[-1]
    qualifiers = _qualifiers(first, parent, molecule) | {"codon_start": str(int(first.phase.replace(".", "0")) + 1)}
    return coding_feature(parts, qualifiers)._replace(
        partial_start=("start_range" if first.strand == "+" else "end_range") in first.attributes,
        partial_end=("end_range" if last.strand == "+" else "start_range") in last.attributes,
    )


def _in_translation_order(rows: list[_Row], circumference: int | None) -> list[_Row]:
    if all(_is_position(row.attributes.get("part", "")) for row in rows):
        return sorted(rows, key=lambda row: int(row.attributes["part"]))
    if len({row.strand for row in rows}) > 1 or "trans-splicing" in rows[0].attributes.get("exception", ""):
        return rows
    rows = sorted(rows, key=lambda row: int(row.start))
    if circumference:
        # The widest space between two parts is the rest of the circle.
        spaces = [int(rows[0].start) + circumference - int(rows[-1].end)]
        spaces += [int(after.start) - int(before.end) for before, after in pairwise(rows)]
        first = spaces.index(max(spaces))
        rows = rows[first:] + rows[:first]
    return rows if rows[0].strand == "+" else rows[::-1]


def _qualifiers(row: _Row, parent: str, molecule: _Molecule) -> dict[str, str]:
    """As GenBank has them. A CDS often leaves its name to its transcript or its gene."""
    transcript = molecule.parents.get(parent)
    gene = transcript and molecule.parents.get(transcript.attributes.get("Parent", ""))
    lineage = [each for each in (row, transcript, gene) if each]

    def first(*keys: str, among: list[_Row] = lineage) -> str:
        return next((each.attributes[key] for key in keys for each in among if each.attributes.get(key)), "")

    genes = [each for each in lineage if each.type.endswith("gene")]
    names = {
        "gene": first("gene", "gene_name") or first("Name", among=genes),
        "locus_tag": first("locus_tag"),
        "label": first("Name", "product") or first("ID", among=lineage[::-1]) or parent.partition("\t")[0],
    }
    return {key: unquote(value) for key, value in (row.attributes | names).items()}
