"""One record of the reference, with what every sample needs of it."""

import re
from dataclasses import dataclass, replace
from functools import cached_property

from seqcmp.compare.variants.effects import Genes
from seqcmp.engines.variants.seed_index import SeedIndex
from seqcmp.model.encoding import CodeArray
from seqcmp.model.errors import SeqcmpError, listed, warn
from seqcmp.model.record import Record

_VERSION = re.compile(r"\.\d+$")


@dataclass(eq=False)
class Reference:
    record: Record
    letters: str  # capitals, with T for U
    codes: CodeArray
    genetic_code: int | None = None  # in place of each gene's own

    def __len__(self) -> int:
        return len(self.codes)

    @property
    def circular(self) -> bool:
        return self.record.circular

    @cached_property
    def seeds(self) -> SeedIndex:
        return SeedIndex(self.codes, self.circular)

    @cached_property
    def genes(self) -> Genes:
        return Genes(self.record, self.genetic_code)


def with_annotation(records: list[Record], path: str | None, circular: bool) -> list[Record]:
    """With the genes of that file in place of their own, and all marked circular if that was asked."""
    if path is not None:
        from seqcmp.reading.annotation_files import annotated, read_annotations

        annotations = read_annotations(path)
        # A FASTA file and its annotation often differ in the version of an accession.
        unversioned = {_VERSION.sub("", name): each for name, each in annotations.items()}
        found = [annotations.get(each.id) or unversioned.get(_VERSION.sub("", each.id)) for each in records]
        if not any(found) and len(records) == len(annotations) == 1:
            warn(f"{path} is of {next(iter(annotations))}, and is taken to be of the reference, {records[0].id}")
            found = list(annotations.values())
        if not any(found):
            names = listed(list(annotations)[:3], "and") if annotations else "no record"
            raise SeqcmpError(f"{path} annotates {names}, and the reference is {records[0].id}; give them the same ids")
        records = [
            annotated(record, each, path) if each else record for record, each in zip(records, found, strict=True)
        ]
    if circular and any(len(each.letters) < each.whole_length for each in records):
        raise SeqcmpError("a part of a circle is no circle; drop --circular or --b-range")
    return [replace(each, circular=True) for each in records] if circular else records
