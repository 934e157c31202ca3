"""The features of an annotation file, for records whose letters come from elsewhere."""

from dataclasses import replace

from seqcmp.model.errors import SeqcmpError
from seqcmp.model.features import Annotation
from seqcmp.model.record import Record
from seqcmp.reading.document import Document
from seqcmp.reading.features import fitted
from seqcmp.reading.formats import embl, genbank, gff3
from seqcmp.reading.formats.flat_file import flat_file_annotations
from seqcmp.reading.sniffing import sniff_format
from seqcmp.reading.source import Source


def read_annotations(argument: str) -> dict[str, Annotation]:
    """By record id, from GFF3, GenBank or EMBL, which need not hold the sequence. `annotated` applies one."""
    document = Document(Source(argument))
    input_format = sniff_format(document)
    if input_format == "gff3":
        return gff3.gff3_annotations(document)
    if input_format in ("genbank", "embl"):
        return flat_file_annotations(document, genbank.GENBANK if input_format == "genbank" else embl.EMBL)
    raise SeqcmpError(f"{document.name} is no annotation; give a GFF3, GenBank or EMBL file")


def annotated(record: Record, annotation: Annotation, name: str) -> Record:
    """The record with these features in place of its own. `name` is the annotation file's, for warnings."""
    circular = record.circular or annotation.circular
    features = fitted(annotation.features, record.whole_length, circular, f"{name}, record {record.id}")
    return replace(record, circular=circular and len(record.letters) == record.whole_length, features=features)
