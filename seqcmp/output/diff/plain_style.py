"""How the parts of a diff are written for a program: as the bytes that they are."""

NO_NEWLINE = b"\\ No newline at end of file\n"


class PlainDiffStyle:
    def line(self, text: bytes, style: str = "") -> bytes:
        """A line of the diff's own."""
        return self.text(text, style) + b"\n"

    def text(self, text: bytes, style: str = "") -> bytes:
        return text

    def kept(self, sign: bytes, lines: bytes) -> bytes:
        return _signed(sign, lines)

    def changed(self, old_sign: bytes, old: bytes, new_sign: bytes, new: bytes) -> tuple[bytes, bytes]:
        return _signed(old_sign, old), _signed(new_sign, new)


def _signed(sign: bytes, lines: bytes) -> bytes:
    if not lines:
        return b""
    if lines[-1] == 10:
        return b"%b%b\n" % (sign, lines[:-1].replace(b"\n", b"\n" + sign))
    return _signed(sign, lines + b"\n") + NO_NEWLINE
