"""Bytes into characters, and the refusal of files that hold no plain text."""

import codecs
import re
from collections.abc import Iterable, Iterator

from seqcmp.model.errors import SeqcmpError, warn
from seqcmp.reading import limits
from seqcmp.reading.archives import peek
from seqcmp.reading.source import Source

BYTE_ORDER_MARK = "\ufeff"
_SAMPLE_SIZE = 4096
# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
_MARKED_ENCODINGS = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be", "utf-8")
_LEGACY = "seqcmp-windows-1252"
# Five bytes mean nothing in Windows-1252; they are taken as Latin-1.
_WINDOWS_1252 = "".join(bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(256))
_CONTROLS = re.compile(r"[\x02-\x06\x0e-\x19\x1c-\x1f]")

_SAVE_AS_TEXT = "save it as plain text"
_FOREIGN_FILES = (
    (rb"\{\\rtf", "a word-processor file (RTF)", _SAVE_AS_TEXT),
    (rb"\xd0\xcf\x11\xe0", "a word-processor or spreadsheet file", _SAVE_AS_TEXT + " or CSV"),
    (
        rb"PK\x03\x04.*(\[Content_Types\]|word/|xl/|opendocument)",
        "a word-processor or spreadsheet file",
        _SAVE_AS_TEXT + " or CSV",
    ),
    (rb"%PDF-\d", "a PDF file", _SAVE_AS_TEXT),
    (rb"PK\x03\x04", "a zip archive", "unpack it first"),
    (rb".{257}ustar[\0 ]", "a tar archive", "unpack it first"),
    (rb"BAM\x01|CRAM[\x01-\x04]", "a binary file of reads", "pipe it in through `samtools fastq`"),
)


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return _WINDOWS_1252[error.object[error.start]], error.start + 1


codecs.register_error(_LEGACY, _as_windows_1252)


class Decoder:
    """A byte that is not UTF-8 is taken as Windows-1252, so that joined files may differ in encoding."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._has_guessed = False

    def chunks(self, content: Iterator[bytes] | None = None) -> Iterator[str]:
        """The text, without its byte-order mark. `content` is the source's, if that is already being read."""
        name = self._source.name
        head, chunks = peek(content or self._source.chunks(), _SAMPLE_SIZE)
        encoding = _encoding_of(head[:_SAMPLE_SIZE])
        _check_is_text(head[:_SAMPLE_SIZE], encoding, name)
        decoder = codecs.getincrementaldecoder(encoding)()

        def decode(chunk: bytes, final: bool = False) -> str:
            try:
                return decoder.decode(chunk, final)
            except UnicodeDecodeError:
                if encoding != "utf-8":
                    raise SeqcmpError(
                        f"{name} starts as {encoding[:6].upper()} text, but is truncated or goes on in "
                        "another encoding; save it as UTF-8"
                    ) from None
                self._has_guessed, decoder.errors = True, _LEGACY
                return decoder.decode(chunk, final)

        yield decode(next(chunks)).removeprefix(BYTE_ORDER_MARK)
        yield from map(decode, chunks)
        yield decode(b"", final=True)

    def whole_text(self, chunks: Iterable[str]) -> str:
        """Joins the chunks of a text in which every character counts, so that a guess is worth a warning."""
        text = limits.joined(chunks, self._source.name, limits.RECORD)
        if self._has_guessed:
            warn(f"{self._source.name} is not UTF-8, and is read as Windows-1252; convert it if it is not")
        return text


def _check_is_text(sample: bytes, encoding: str, name: str) -> None:
    for signature, kind, remedy in _FOREIGN_FILES:
        if re.match(signature, sample, re.DOTALL):
            raise SeqcmpError(f"{name} is {kind}; {remedy}")
    text = sample.decode(encoding, "replace")
    controls, undecoded = len(_CONTROLS.findall(text)), text.count("\ufffd")
    if "\0" in text or controls > len(text) / 4 or (controls and undecoded > len(text) / 4):
        raise SeqcmpError(f"{name} is a binary file; give a sequence file, such as FASTA, or plain text")


def _encoding_of(sample: bytes) -> str:
    for encoding in _MARKED_ENCODINGS:
        if sample.startswith(BYTE_ORDER_MARK.encode(encoding)):
            return encoding
    # With no mark, UTF-16 shows as a zero beside most characters, always on the same side.
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if len(sample) >= 4 and min(even, odd) == 0 and max(even, odd) > 0.4 * len(sample):
        return "utf-16-le" if odd else "utf-16-be"
    return "utf-8"
