"""A Dask scheduler and workers as processes of their own, on loopback, with no dashboards."""

import json
import os
import subprocess
import sys
import time
from pathlib import Path

from distributed import Client

import seqcmp

_LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
_IMPORT_PATH = os.pathsep.join([str(Path(seqcmp.__file__).parents[1]), str(Path(__file__).parent)])
# For a process's `prelude`.
NO_SEQCMP = "import sys; sys.modules['seqcmp'] = None"


def with_version(package, version):
    """A prelude under which Dask reports that version."""
    return (
        "import distributed.versions as v; real = v.get_package_info\n"
        f"v.get_package_info = lambda names: real(names) | {{{package!r}: {version!r}}}"
    )


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return found


class Cluster:
    """The scheduler has no seqcmp, and the workers run in a folder of their own."""

    def __init__(self, folder, prelude="pass"):
        self._prelude = f"{NO_SEQCMP}\n{prelude}"
        self._folder = folder
        self._processes = []
        self.workers = []

    def __enter__(self):
        card = self._folder / "scheduler.json"
        self.scheduler = self._start("scheduler", self._prelude, "--port", "0", "--scheduler-file", str(card))
        try:
            wait_for(lambda: card.exists() and card.read_text().rstrip().endswith("\n}"))
            self.address = json.loads(card.read_text())["address"]
            self.client = Client(self.address, timeout=60, set_as_default=False)
        except BaseException:
            self.scheduler.kill()
            raise
        return self

    def __exit__(self, *_):
        self.client.close()
        for process in self._processes:
            process.kill()
            process.wait()

    def add_workers(self, count, prelude="pass"):
        options = [self.address, "--no-nanny", "--nthreads", "1", "--local-directory", str(self._folder)]
        self.workers += [self._start("worker", prelude, *options) for _ in range(count)]
        self._settle()

    def stop_worker(self, process):
        process.kill()
        process.wait()
        self.workers.remove(process)
        self._settle()

    def _settle(self):
        wait_for(lambda: len(self.client.nthreads()) == len(self.workers))

    def _start(self, role, prelude, *options):
        code = f"{prelude}\nfrom distributed.cli.dask_{role} import main\nmain()"
        process = subprocess.Popen(
            [sys.executable, "-c", code, *_LOOPBACK, *options],
            cwd=self._folder,
            env={**os.environ, "PYTHONPATH": _IMPORT_PATH},
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        self._processes.append(process)
        return process
