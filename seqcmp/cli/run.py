"""The run that every command shares: open the inputs and the output, compare, and write.

It imports late, so that `diff` answers for equal files before NumPy is loaded.
"""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager, suppress
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, BinaryIO

from seqcmp.cli.destination import open_destination
from seqcmp.cli.formats import BY_QUERY_FORMATS, SUFFIX_FORMATS
from seqcmp.cli.options import ALL_ENGINES, BatchOptions, OutputOptions, is_given, offered_formats
from seqcmp.cli.progress import Progress, progress_reporter
from seqcmp.model.errors import advise, listed, warn
from seqcmp.model.resources import Resources
from seqcmp.model.sizes import parse_size
from seqcmp.output.stream import OutputStream

if TYPE_CHECKING:
    from seqcmp.batch.best_hits import BestHits
    from seqcmp.batch.pairing import Pairing
    from seqcmp.batch.runners import Runner
    from seqcmp.compare.comparer import Comparer
    from seqcmp.model.alphabet import Alphabet
    from seqcmp.model.block import Block
    from seqcmp.model.record import Record
    from seqcmp.output.view import View
    from seqcmp.reading.inputs import Inputs
    from seqcmp.reading.settings import ReadSettings

_DEFAULT_BATCH = BatchOptions()


@contextmanager
def open_run(
    output: OutputOptions,
    batch: BatchOptions = _DEFAULT_BATCH,
    arguments: Sequence[str] = (),
    reading: ReadSettings | None = None,
    files: Iterable[str] = (),
) -> Iterator[Run]:
    """`arguments` are read as sequences. `files` are any others that the output must not overwrite."""
    max_memory, inputs = parse_size(batch.max_memory), None
    if batch.threads and batch.scheduler:
        warn("--threads has no effect with --scheduler; give `dask worker` its --nthreads")
    _advise_on_suffix(output)
    if reading:
        from seqcmp.reading.inputs import open_inputs

        inputs = open_inputs(arguments, reading)
        files = [*([] if reading.strings else arguments), *files]
    with open_destination(output.output, files) as binary, ExitStack() as closer:
        yield Run(_output_stream(binary, output), output, batch, max_memory, inputs, closer)


class Run:
    def __init__(
        self,
        out: OutputStream,
        output: OutputOptions,
        batch: BatchOptions,
        max_memory: int,
        inputs: Inputs | None,
        closer: ExitStack,
    ) -> None:
        self.out, self.output, self.batch, self.max_memory = out, output, batch, max_memory
        self._inputs, self._closer = inputs, closer

    @property
    def inputs(self) -> Inputs:
        assert self._inputs is not None
        return self._inputs

    @property
    def alphabet(self) -> Alphabet:
        return self.inputs.alphabet

    @cached_property
    def resources(self) -> Resources:
        from seqcmp.batch.threads import allowed_cores

        return Resources(self.max_memory, self.batch.threads or allowed_cores())

    def records(self) -> list[list[Record]]:
        """Reads each input to its end, in place of `pair`."""
        return [list(stream) for stream in self.inputs.files]

    def pair(self, *held: list[Record]) -> Pairing:
        """Pairs the inputs as they are read, or else records that are `held` already."""
        from seqcmp.batch.pairing import Pairing, Shard

        paired, shard = self.batch.paired, Shard.parse(self.batch.shard)
        if held:
            pairing = Pairing.of_records(self.alphabet, *held, paired=paired, shard=shard, in_memory=True)
        else:
            pairing = Pairing(self.inputs, paired, shard)
        pairing.splits_queries = self.output.format not in BY_QUERY_FORMATS
        self.out.continues = pairing.continues
        return self._closer.enter_context(closing(pairing))

    def write_pairs(
        self,
        comparer: Comparer,
        view: View,
        pairing: Pairing,
        best: BestHits | None = None,
        watch: Callable[[Iterator[Any]], Iterator[Any]] = iter,
    ) -> None:
        """`watch` may look at the results on their way to the writer."""
        from seqcmp.batch.runners import pair_results

        results = best.results if best else pair_results
        self._write(comparer, view, pairing.is_one_pair, lambda runner, chosen: watch(results(runner, chosen, pairing)))

    def write_ranked(
        self, comparer: Comparer, view: View, results: Callable[[Runner, Comparer], Iterable[Any]]
    ) -> None:
        """For a command that gathers the results of many blocks before it writes any."""
        self._write(comparer, view, False, results)

    def write_block(self, comparer: Comparer, view: View, block: Block) -> None:
        """For a comparison that takes all its records together."""
        self.write_blocks(comparer, view, iter([block]))

    def write_blocks(self, comparer: Comparer, view: View, blocks: Iterator[Block]) -> None:
        """For a command that plans its own."""
        self._write(comparer, view, True, lambda runner, chosen: runner.run(chosen, blocks))

    def write(self, view: View, results: Iterable[Any]) -> None:
        view.writer(self.output.format, self.output.fields)(self.out, results)

    @contextmanager
    def showing_progress(self) -> Iterator[Resources]:
        """For work that is no block."""
        with progress_reporter() as progress:
            yield replace(self.resources, listener=progress.update)

    def _write(
        self, comparer: Comparer, view: View, is_one: bool, results: Callable[[Runner, Comparer], Iterable[Any]]
    ) -> None:
        from seqcmp.batch.runners import open_runner

        if getattr(comparer, "algo", None) == ALL_ENGINES:
            from seqcmp.compare.all_engines import AllEngines
            from seqcmp.output.timings import timings_view

            comparer, view = AllEngines(comparer), timings_view(view, is_one)
        writer = view.writer(self.output.format, self.output.fields)
        with (
            progress_reporter() as progress,
            open_runner(self.batch.scheduler, self.resources, progress.update) as runner,
        ):
            found = results(runner, comparer)
            writer(self.out, self._clear_of_bar(found, progress) if self.out.binary.isatty() else found)

    def _clear_of_bar(self, results: Iterable[Any], progress: Progress) -> Iterator[Any]:
        for result in results:
            progress.clear()
            yield result
            self.out.binary.flush()
        progress.clear()


def _advise_on_suffix(output: OutputOptions) -> None:
    meant = SUFFIX_FORMATS.get(os.path.splitext(output.output or "")[1][1:].lower(), output.format)
    if meant != output.format and not is_given("format") and len(offered := offered_formats()) > 1:
        remedy = f"give --format {meant}" if meant in offered else f"--format offers {listed(offered, 'and')}"
        advise("suffix", f"{output.output} is written as {output.format}, whatever its name; {remedy}")


def _output_stream(binary: BinaryIO, options: OutputOptions) -> OutputStream:
    terminal, width = binary.isatty(), options.width
    if terminal and width is None:
        with suppress(OSError):
            width = os.get_terminal_size(binary.fileno()).columns
        width = width or 80
    wanted = terminal and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
    return OutputStream(binary, wanted if options.color == "auto" else options.color == "always", width)
