"""The same two records in every input format, and short ways to read files."""

import bz2
import gzip
import lzma
import struct
import sys

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from seqcmp.model.errors import SeqcmpError
from seqcmp.reading.inputs import open_inputs
from seqcmp.reading.settings import ReadSettings

if sys.version_info >= (3, 14):
    from compression import zstd
else:
    from backports import zstd

ONE, TWO = "ACGTACGTACGGATTACAGT", "ACGTTCGTTCGGATACAGT"
BOTH = [("one", ONE), ("two", TWO)]
FASTA = f">one first\n{ONE[:10]}\n{ONE[10:]}\n>two\n{TWO}\n"
PROTEIN = "MVLSPADKTNVKAAWGKVGAHAGEYGAEALERMFLSFPTTKTYFPHFDLSHGSAQVKGHG"


def _entries(template):
    return "".join(
        template.format(name=name, length=len(letters), letters=f"{letters[:10]} {letters[10:]}".lower())
        for name, letters in BOTH
    )


FORMATS = {
    "fasta": FASTA,
    "fastq": f"@one first\n{ONE}\n+\n>{'I' * 19}\n@two\n{TWO}\n+two\n@{'5' * 18}\n",
    "genbank": _entries(
        "LOCUS       {name}                       {length} bp    DNA     linear   SYN 01-JAN-2020\n"
        "DEFINITION  A test.\nACCESSION   {name}\nFEATURES             Location/Qualifiers\n"
        "     source          1..{length}\nORIGIN\n        1 {letters}\n//\n"
    ),
    "embl": _entries(
        "ID   {name}; SV ; linear; DNA; STD; SYN; {length} BP.\nXX\nAC   {name};\nXX\nDE   A test\nXX\n"
        "SQ   Sequence {length} BP;\n     {letters}          {length}\n//\n"
    ),
    "swiss": _entries(
        "ID   TEST_HUMAN              Reviewed;          {length} AA.\nAC   {name};\nDE   RecName: Full=A test;\n"
        "SQ   SEQUENCE   {length} AA;  1000 MW;  0123456789ABCDEF CRC64;\n     {letters}\n//\n"
    ),
    "clustal": (
        "CLUSTAL W (1.83) multiple sequence alignment\n\n"
        "one    ACGTACGTAC 10\ntwo    ACGTTCGTTC 10\n       **** *** *\n\n"
        "one    GGATTACAGT 20\ntwo    GGA-TACAGT 19\n       *** ******\n"
    ),
    "stockholm": (
        "# STOCKHOLM 1.0\n#=GS one DE first\n"
        "one ACGTACGTAC\ntwo ACGTTCGTTC\n#=GC SS_cons ..<<..>>..\n\none GGATTACAGT\ntwo GGA.TACAGT\n//\n"
    ),
    "pir": f">DL;one\nfirst\n {ONE[:10]} {ONE[10:]}*\n\n>DL;two\n\n{TWO}\n*\nC;Accession: none\n",
    "gff3": f"##gff-version 3\none\t.\tgene\t1\t9\t.\t+\t.\tID=g\n##FASTA\n{FASTA}",
    "uniprot-xml": '<?xml version="1.0"?>\n<uniprot xmlns="https://uniprot.org/uniprot">\n'
    + "".join(
        f'<entry dataset="TrEMBL">\n<accession>{name}</accession>\n<sequence>{letters}</sequence>\n</entry>\n'
        for name, letters in BOTH
    )
    + "</uniprot>\n",
    "phylip": " 2 20\none       ACGTACGTAC\ntwo       ACGTTCGTTC\n\nGGATTACAGT\nGGA-TACAGT\n",
    "nexus": (
        "#NEXUS\nbegin data;\n dimensions ntax=2 nchar=20;\n format datatype=dna gap=- interleave;\n matrix\n"
        "one ACGTACGTAC\ntwo ACGTTCGTTC [10]\n\none GGATTACAGT\ntwo GGA-TACAGT\n;\nend;\n"
    ),
    "msf": (
        "PileUp\n\n  MSF: 20  Type: N  Check: 0 ..\n\n"
        " Name: one  Len: 20  Check: 0  Weight: 1.0\n Name: two oo  Len: 20  Check: 0  Weight: 1.0\n\n//\n\n"
        "     1       10\none  ACGTACGTAC\ntwo  ACGTTCGTTC\n\none  GGATT ACAGT\ntwo  GGA~T ACAGT\n"
    ),
    "table": f"Name,Sequence\none,{ONE}\ntwo,{TWO}\n",
}
COMPRESSORS = {
    "gzip": gzip.compress,
    "bzip2": bz2.compress,
    "xz": lambda data: lzma.compress(data, preset=0),
    "zstd": lambda data: zstd.compress(data, options={zstd.CompressionParameter.checksum_flag: 1}),
}


def abi(letters, qualities, sample=b"one"):
    """A trace with base calls, and no curves."""
    tags = [(b"PBAS", 2, 2, letters.encode()), (b"PCON", 2, 2, bytes(qualities))]
    tags += [(b"SMPL", 1, 18, bytes([len(sample)]) + sample)] * bool(sample)
    data, directory = bytes(128), b""
    for name, number, kind, content in tags:
        place = content.ljust(4, b"\0") if len(content) <= 4 else struct.pack(">I", len(data))
        directory += struct.pack(">4sIHHII4sI", name, number, kind, 1, len(content), len(content), place, 0)
        data += content
    header = struct.pack(">4sH4sIHHIII", b"ABIF", 101, b"tdir", 1, 1023, 28, len(tags), len(directory), len(data))
    return header + data[len(header) :] + directory


def snapgene(letters, features="", circular=True):
    packets = [(9, b"SnapGene\0\1\0\1\0\1"), (0, bytes([circular]) + letters.encode())]
    packets += [(10, features.encode())] * bool(features)
    return b"".join(struct.pack(">BI", kind, len(content)) + content for kind, content in packets)


def twobit(records, order="<"):
    """Each N is a run of its own, and the first two letters are masked."""
    index, data = b"", b""
    start = 16 + sum(len(name) + 5 for name, _ in records)
    for name, letters in records:
        index += bytes([len(name)]) + name.encode() + struct.pack(order + "I", start + len(data))
        runs = [at for at, letter in enumerate(letters) if letter == "N"]
        numbers = [len(letters), len(runs), *runs, *[1] * len(runs), 1, 0, 2, 0]
        digits = letters.translate(str.maketrans("TCAGN", "01230")) + "0" * (-len(letters) % 4)
        data += struct.pack(f"{order}{len(numbers)}I", *numbers) + int(digits, 4).to_bytes(len(digits) // 4)
    return struct.pack(order + "4I", 0x1A412743, 0, len(records), 0) + index + data


BINARY_FORMATS = {"abi": abi(ONE, range(20)), "snapgene": snapgene(ONE), "twobit": twobit(BOTH)}


@st.composite
def _damaged(draw, texts):
    text = draw(st.sampled_from(texts))
    data = bytearray(text.encode() if isinstance(text, str) else text)
    pieces = st.binary(max_size=3) | st.sampled_from([b"//\n", *(bytes([byte]) for byte in b'\n\r\t >@+#9,;"')])
    for _ in range(draw(st.integers(1, 4))):
        start = draw(st.integers(0, len(data)))
        data[start : start + draw(st.integers(0, 12))] = draw(pieces)
    return bytes(data)


def any_bytes_like(*texts, **others):
    """Gives a test, as `content`, arbitrary bytes and damaged copies of the texts."""
    reusing_files = settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
    return lambda test: reusing_files(given(content=st.binary(max_size=100) | _damaged(texts), **others)(test))


class Files:
    """Writes each content it is given to a file, named 1.in, 2.in and so on, and reads them as one run."""

    def __init__(self, folder):
        self.folder = folder

    def paths(self, *contents):
        paths = [self.folder / f"{number}.in" for number in range(1, len(contents) + 1)]
        for path, content in zip(paths, contents, strict=True):
            path.unlink(missing_ok=True)  # some file systems sync a file that is overwritten
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        return list(map(str, paths))

    def open(self, *contents, **settings):
        return open_inputs(self.paths(*contents), ReadSettings(**settings))

    def records(self, *contents, **settings):
        return [record for stream in self.open(*contents, **settings).files for record in stream]

    def read(self, *contents, **settings):
        return [(record.id, record.letters) for record in self.records(*contents, **settings)]

    def refusal(self, *contents, **settings):
        with pytest.raises(SeqcmpError) as caught:
            self.records(*contents, **settings)
        return str(caught.value).replace(f"{self.folder}/", "")
