"""A connection to a Dask scheduler, on which every failure ends in a clear error and none in a hang."""

import logging
import time
import warnings
from collections.abc import Iterator
from concurrent.futures import CancelledError, Future, wait
from contextlib import contextmanager, suppress
from pkgutil import resolve_name
from threading import Thread
from typing import Any

import seqcmp
from seqcmp.batch.bundle import other_version
from seqcmp.batch.versions import ClusterVersions
from seqcmp.model.errors import SeqcmpError, warn

# All in seconds.
_CONNECTING = 4.0
_FIRST_WORKER = 5.0
_FIRST_ANSWER = 10.0
_NEXT_WORKER = 300.0  # once all are lost; a queue may take minutes to start another
_SILENCE = 120.0  # of a scheduler that had been answering
_POLL = 0.5

# A chromosome is a large message by design.
_SETTINGS = {"distributed.admin.large-graph-warning-threshold": "1PB"}


class WorkersDied(Exception):
    """Dask has given a task up, since several workers died that held it, whether or not they had begun it."""


class Connection:
    def __init__(self, client: Any, address: str) -> None:
        self.client = client
        self.threads: dict[str, int] = {}  # of each worker, by its address
        self._address = address
        self._packages = ClusterVersions(address)
        self._polled = time.monotonic()

    def await_workers(self, patience: float) -> None:
        deadline = time.monotonic() + patience
        while not self._count_workers():
            if time.monotonic() > deadline:
                raise SeqcmpError(
                    f"the scheduler at {self._address} has no workers; start some with "
                    f"`dask worker {self._address}`, or wait for their jobs to start, and run this again"
                )
            time.sleep(_POLL / 2)

    def poll(self) -> None:
        """Takes note of workers that came and went."""
        if time.monotonic() - self._polled >= _POLL and not self._count_workers():
            warn(f"every worker of {self._address} is gone; waiting up to {_NEXT_WORKER:.0f} s for another")
            self.await_workers(_NEXT_WORKER)

    def result(self, future: Any) -> Any:
        from distributed import KilledWorker

        # Dask cannot give up a fetch cleanly at a time limit, so one with no limit runs beside the polls.
        fetched: Future[Any] = Future()
        Thread(target=_fetch, args=(future, fetched), daemon=True).start()
        self.poll()
        while wait([fetched], _POLL).not_done:
            self.poll()
        try:
            with self.guarded():
                return fetched.result()
        except KilledWorker:
            raise WorkersDied from None
        except ImportError:
            self._count_workers()  # which names one that has just joined without seqcmp
            raise

    @contextmanager
    def guarded(self) -> Iterator[None]:
        """Around any call on the client."""
        try:
            yield
        except Exception as error:
            if isinstance(error, OSError | CancelledError) or self.client.status != "running":
                remedy = self._packages.conflict(error) or "see its log, and run this again"
                raise SeqcmpError(f"lost the scheduler at {self._address}; {remedy}") from None
            raise

    @contextmanager
    def blaming_versions(self) -> Iterator[None]:
        """A fault that is none of ours comes most likely from a package that differs, if one does."""
        try:
            yield
        except (SeqcmpError, WorkersDied):
            raise
        except Exception as error:
            if conflict := self._packages.conflict(error):
                raise SeqcmpError(conflict) from None
            raise

    def _count_workers(self) -> int:
        with self.guarded():
            threads = self.client.nthreads(callback_timeout=_SILENCE)
            joined = [worker for worker in threads if worker not in self.threads]
        if joined:
            self._packages.ask(_CONNECTING, joined)
            self._try_odd_workers(joined)
        with self.guarded():
            versions = self._versions(joined) if joined else {}
        for worker, version in versions.items():
            if isinstance(version, ImportError | AttributeError):
                raise SeqcmpError(f"the worker at {worker} has no seqcmp; install it where `dask worker` runs")
            if isinstance(version, str) and version != seqcmp.__version__:
                raise other_version(f"the worker at {worker}", version, seqcmp.__version__)
        self.threads, self._polled = threads, time.monotonic()
        return len(threads)

    def _try_odd_workers(self, workers: list[str]) -> None:
        """One with another Dask than its scheduler may take tasks and never answer, which would hang the run."""
        odd = {worker: oddity for worker in workers if (oddity := self._packages.odd_worker(worker))}
        deadline = time.monotonic() + _FIRST_ANSWER
        trials = {worker: self.client.submit(int, workers=[worker], pure=False, priority=1) for worker in odd}
        for worker, trial in trials.items():
            try:
                trial.result(max(deadline - time.monotonic(), _POLL))
            except Exception:
                raise SeqcmpError(odd[worker]) from None

    def _versions(self, workers: list[str]) -> dict[str, object]:
        # The function is the standard library's, so that a worker without seqcmp can answer.
        question = resolve_name, "seqcmp:__version__"
        try:
            return dict(self.client.run(*question, workers=workers, on_error="return", callback_timeout=_CONNECTING))
        except TimeoutError:  # each bundle checks the version again
            return {}


def _fetch(future: Any, fetched: Future[Any]) -> None:
    try:
        fetched.set_result(future.result())
    except BaseException as error:
        fetched.set_exception(error)


@contextmanager
def connect(address: str) -> Iterator[Connection]:
    try:
        import dask.config
        from distributed import Client
        from distributed.versions import VersionMismatchWarning
    except ImportError:
        raise SeqcmpError("--scheduler needs Dask, the extra seqcmp[cluster]; run `pip install distributed`") from None

    if ":" not in address:  # given none, Dask would start a cluster of its own
        raise SeqcmpError(f"--scheduler is {address!r}; write HOST:PORT, such as tcp://10.0.0.5:8786")
    # Dask would log tracebacks for what we report in a line.
    logging.disable()

    class TimedClient(Client):
        def start(self, **settings: Any) -> None:
            # Dask's own timeout leaves out the handshake, so a port that stays silent would hang it.
            super().start(callback_timeout=_CONNECTING + 2 * _POLL, **settings)  # type: ignore[no-untyped-call]

    # A package that differs is named in one line, and only if it matters. Dask warns whenever it connects again.
    warnings.simplefilter("ignore", VersionMismatchWarning)
    with dask.config.set(_SETTINGS):
        try:
            client: Any = TimedClient(address, timeout=_CONNECTING, set_as_default=False, name="seqcmp")  # type: ignore[no-untyped-call]
        except Exception as error:  # whatever answers at a wrong address, Dask fails on it in its own way
            if not isinstance(error, OSError):
                (packages := ClusterVersions(address)).ask(_CONNECTING)
                if conflict := packages.conflict(error):
                    raise SeqcmpError(conflict) from None
            reason = " ".join(str(error.__cause__ or error).split())[-200:]
            raise SeqcmpError(
                f"cannot reach a Dask scheduler at {address} ({reason or 'no answer'}); "
                "give the address that `dask scheduler` prints"
            ) from None
        try:
            connection = Connection(client, address)
            with connection.blaming_versions():
                connection.await_workers(_FIRST_WORKER)
            yield connection
        finally:
            with suppress(OSError):
                client.close()
