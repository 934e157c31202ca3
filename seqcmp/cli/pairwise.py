"""The run that the commands on pairs share: read, compare, write."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from typing import TYPE_CHECKING, Any

from seqcmp.batch.comparer import Comparer, block_cells_of
from seqcmp.batch.pairing import Pairing, Shard
from seqcmp.batch.planning import plan
from seqcmp.batch.runners import open_runner
from seqcmp.batch.threads import allowed_cores
from seqcmp.cli.formats import BY_QUERY_FORMATS
from seqcmp.cli.options import ALL_ENGINES, BatchOptions, OutputOptions
from seqcmp.cli.pages import open_page
from seqcmp.cli.progress import Progress, progress_reporter
from seqcmp.model.errors import warn
from seqcmp.model.resources import Resources
from seqcmp.model.sizes import parse_size
from seqcmp.output.stream import OutputStream
from seqcmp.output.view import View
from seqcmp.reading.inputs import open_inputs
from seqcmp.reading.settings import ReadSettings

if TYPE_CHECKING:
    from seqcmp.batch.best_hits import BestHits


class PairwiseRun:
    """Opens the inputs, so that a command can fit its comparer and its view to them."""

    def __init__(
        self, arguments: Sequence[str], reading: ReadSettings, batch: BatchOptions, output: OutputOptions
    ) -> None:
        self.output = output
        self.resources = Resources(parse_size(batch.max_memory), batch.threads or allowed_cores())
        self.scheduler = batch.scheduler
        if batch.threads and batch.scheduler:
            warn("--threads has no effect with --scheduler; give `dask worker` its --nthreads")
        shard = Shard.parse(batch.shard)
        self.files = [] if reading.strings else list(arguments)  # which the output must not overwrite
        inputs = open_inputs(arguments, reading)
        self.alphabet = inputs.alphabet
        self.pairing = Pairing(inputs, batch.paired, shard)
        self.pairing.splits_queries = output.format not in BY_QUERY_FORMATS
        self.is_one_pair = self.pairing.is_one_pair

    def write(self, comparer: Comparer[Any], view: View[Any], headline: str, search: "BestHits | None" = None) -> None:
        """`headline` is the field that `--algo all` tabulates."""
        if getattr(comparer, "algo", None) == ALL_ENGINES:
            from seqcmp.batch.all_engines import AllEngines
            from seqcmp.output.timings import trials_view

            comparer, view = AllEngines(comparer), trials_view(view, headline, self.is_one_pair)
        view.check_format(self.output.format)
        with (
            closing(self.pairing),
            open_page(self.output, self.files) as out,
            progress_reporter() as progress,
            open_runner(self.scheduler, self.resources, progress.update) as runner,
        ):
            out.continues = self.pairing.continues
            if search:
                results = search.results(runner, self.pairing, comparer)
            else:
                results = runner.run(comparer, plan(self.pairing, block_cells_of(comparer)))
            view.write(out, _shown_at_once(results, out, progress), self.output.format)


def _shown_at_once(results: Iterable[Any], out: OutputStream, progress: Progress) -> Iterator[Any]:
    """On a terminal, keeps the progress bar out of each result's way."""
    if not out.binary.isatty():
        yield from results
        return
    for result in results:
        progress.clear()
        yield result
        out.binary.flush()
    progress.clear()
