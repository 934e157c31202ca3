"""Biopython's features into ours, and features onto the letters of their record.

A feature that makes no sense is left out with a warning, since the sequence and the other genes are still of use.
"""

import re
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from seqcmp.model.errors import warn
from seqcmp.model.features import CodingFeature, FeaturePart

NAME_QUALIFIERS = ("gene", "locus_tag", "label", "standard_name", "product", "protein_id")
_GENETIC_CODES = {*range(1, 7), *range(9, 17), *range(21, 34)}


def leave_out(place: str, reason: object) -> None:
    warn(f"{place}: a CDS is left out, as {' '.join(str(reason).split())[:200]}")


def from_biopython(features: Iterable[Any], place: str) -> tuple[CodingFeature, ...]:
    """The CDS among some SeqFeatures."""
    found = []
    for feature in features:
        if feature.type == "CDS":
            try:
                found.append(_converted(feature))
            except ValueError as error:
                leave_out(place, error)
    return tuple(found)


def _converted(feature: Any) -> CodingFeature:
    from Bio.SeqFeature import AfterPosition, BeforePosition

    pieces = feature.location.parts if feature.location is not None else []
    if not pieces or not all(isinstance(end, int) for each in pieces for end in (each.start, each.end)):
        raise ValueError("its location is unknown")
    if other := next((each.ref for each in pieces if each.ref), None):
        raise ValueError(f"part of it lies in another record, {other}")
    parts = tuple(FeaturePart(int(each.start), int(each.end), each.strand or 1) for each in pieces)
    qualifiers = {
        key: str(next(iter(value), "") if isinstance(value, list | tuple) else value)
        for key, value in feature.qualifiers.items()
    }
    first = pieces[0].start if parts[0].strand > 0 else pieces[0].end
    last = pieces[-1].end if parts[-1].strand > 0 else pieces[-1].start
    return coding_feature(parts, qualifiers)._replace(
        partial_start=isinstance(first, BeforePosition | AfterPosition),
        partial_end=isinstance(last, BeforePosition | AfterPosition),
    )


def coding_feature(parts: tuple[FeaturePart, ...], qualifiers: Mapping[str, str]) -> CodingFeature:
    """The qualifiers are GenBank's. Raises ValueError if one is wrong."""
    names = ("_".join(qualifiers.get(key, "").split()) for key in NAME_QUALIFIERS)
    name = next(filter(None, names), f"CDS_{min(part.start for part in parts) + 1}")
    codon_start, table = qualifiers.get("codon_start", "1").strip(), qualifiers.get("transl_table", "").strip()
    if codon_start not in ("1", "2", "3"):
        raise ValueError(f"{name} has codon_start {codon_start}, which is not 1, 2 or 3")
    if table and table not in map(str, _GENETIC_CODES):
        raise ValueError(f"{name} has transl_table {table}, which is no genetic code")
    return CodingFeature(
        name,
        parts,
        int(codon_start),
        int(table) if table else None,
        slippage="ribosomal_slippage" in qualifiers or "slippage" in qualifiers.get("exception", ""),
        pseudo="pseudo" in qualifiers or "pseudogene" in qualifiers,
    )


def fitted(features: Iterable[CodingFeature], length: int, circular: bool, place: str) -> tuple[CodingFeature, ...]:
    """With every part inside a record of this length. GFF3 counts on past the end of a circle."""
    found = []
    for feature in features:
        if all(
            0 <= start < end <= (min(start + length, 2 * length) if circular else length)
            for start, end, _ in feature.parts
        ):
            parts = tuple(piece for part in feature.parts for piece in _split_at_origin(part, length))
            found.append(feature._replace(parts=parts))
        else:
            leave_out(place, f"{feature.name} does not lie within the record's {length:,} letters")
    return tuple(found)


def _split_at_origin(part: FeaturePart, length: int) -> Iterator[FeaturePart]:
    pieces = [(part.start, min(part.end, length)), (max(part.start - length, 0), part.end - length)]
    return (FeaturePart(start, end, part.strand) for start, end in pieces[:: part.strand] if start < end)


def without_gaps(features: tuple[CodingFeature, ...], gapped: str) -> tuple[CodingFeature, ...]:
    """Moves features from the columns of an aligned row to its letters."""
    gaps = [gap.start() for gap in re.finditer("[-.]", gapped)] if features else []

    def moved(parts: tuple[FeaturePart, ...]) -> Iterator[FeaturePart]:
        for start, end, strand in parts:
            start, end = start - bisect_left(gaps, start), end - bisect_left(gaps, end)
            if start < end:
                yield FeaturePart(start, end, strand)

    return tuple(each._replace(parts=parts) for each in features if (parts := tuple(moved(each.parts))))
