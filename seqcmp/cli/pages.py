"""Opens the page that a command writes to."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress

from seqcmp.cli.destination import open_destination
from seqcmp.cli.options import OutputOptions
from seqcmp.output.stream import OutputStream


@contextmanager
def open_page(options: OutputOptions, inputs: Iterable[str] = ()) -> Iterator[OutputStream]:
    """`inputs` are the files that must not be overwritten."""
    with open_destination(options.output, inputs) as stream:
        terminal, width = stream.isatty(), options.width
        if terminal and width is None:
            with suppress(OSError):
                width = os.get_terminal_size(stream.fileno()).columns
            width = width or 80
        wanted = terminal and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
        yield OutputStream(stream, wanted if options.color == "auto" else options.color == "always", width)
