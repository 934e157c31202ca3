"""How the parts of a diff are written for a reader: in colour, and with control characters made visible."""

import re
from collections.abc import Callable, Iterator

from seqcmp.model.diff_rules import as_bytes, as_str
from seqcmp.model.difference import Spans
from seqcmp.output.diff.plain_style import NO_NEWLINE, PlainDiffStyle
from seqcmp.output.escaping import pictured
from seqcmp.output.stream import OutputStream
from seqcmp.output.terminal import palette

Run = tuple[str, str]  # text, and its style
Highlighter = Callable[[str, str], tuple[Spans, Spans]]

_BETWEEN_TABS = re.compile(r"[^\t\n\udc80-\udcff]+")
_STRAY_BYTE = re.compile(r"[\udc80-\udcff]")  # one that is not UTF-8


class TerminalDiffStyle(PlainDiffStyle):
    def __init__(self, out: OutputStream, highlighter: Highlighter, hides_returns: bool) -> None:
        """`hides_returns` suits files in which every line ends with CRLF, where showing that is only noise."""
        self.out = out
        self._highlighter = highlighter
        self._hides_returns = hides_returns
        self._spells_bytes = out.color or out.binary.isatty()

    def text(self, text: bytes, style: str = "") -> bytes:
        return as_bytes(self.out.paint(self._shown(text), style))

    def kept(self, sign: bytes, lines: bytes) -> bytes:
        return super().kept(sign, self.text(lines))

    def changed(self, old_sign: bytes, old: bytes, new_sign: bytes, new: bytes) -> tuple[bytes, bytes]:
        deleted, inserted = self.changed_runs(old, new)
        return (
            self._signed(old_sign, deleted, palette.DELETED, old),
            self._signed(new_sign, inserted, palette.INSERTED, new),
        )

    def kept_runs(self, lines: bytes) -> Iterator[list[Run]]:
        return _lines(self._shown(lines), [], "")

    def changed_runs(self, old: bytes, new: bytes) -> tuple[Iterator[list[Run]], Iterator[list[Run]]]:
        """The runs of each line of each side, without its newline."""
        old_text, new_text = self._shown(old), self._shown(new)
        old_spans, new_spans = self._highlighter(old_text, new_text) if self.out.color else ([], [])
        return _lines(old_text, old_spans, palette.DELETED), _lines(new_text, new_spans, palette.INSERTED)

    def painted(self, runs: list[Run]) -> str:
        return "".join([self.out.paint(text, style) for text, style in runs])

    def _signed(self, sign: bytes, lines: Iterator[list[Run]], style: str, source: bytes) -> bytes:
        start = sign.decode()
        # The sign and the text after it are one run, unless that text is stressed.
        signed = (
            [(start + runs[0][0], style), *runs[1:]] if runs and runs[0][1] == style else [(start, style), *runs]
            for runs in lines
        )
        ending = NO_NEWLINE if source[-1:] not in b"\n" else b""
        return as_bytes("".join([self.painted(runs) + "\n" for runs in signed])) + ending

    def _shown(self, text: bytes) -> str:
        if self._hides_returns:
            text = text.replace(b"\r\n", b"\n")
        shown = _BETWEEN_TABS.sub(lambda part: pictured(part[0]), as_str(text))
        return _STRAY_BYTE.sub(lambda byte: f"<{as_bytes(byte[0])[0]:X}>", shown) if self._spells_bytes else shown


def _lines(text: str, spans: Spans, style: str) -> Iterator[list[Run]]:
    edges = [0, *(edge for span in spans for edge in span), len(text)]
    runs: list[Run] = []
    for index in range(len(edges) - 1):
        for number, part in enumerate(text[edges[index] : edges[index + 1]].split("\n")):
            if number:
                yield _unstressed_if_whole(runs, style)
                runs = []
            if part:
                runs.append((part, f"reverse {style}" if index % 2 else style))
    if runs:
        yield _unstressed_if_whole(runs, style)


def _unstressed_if_whole(runs: list[Run], style: str) -> list[Run]:
    """Its sign already says that a whole line is new, or gone."""
    if len(runs) == 1 or (len(runs) == 2 and runs[0][1] == style and runs[0][0].isspace()):
        whole = "".join(text for text, _ in runs)
        return runs if whole.isspace() else [(whole, style)]
    return runs
