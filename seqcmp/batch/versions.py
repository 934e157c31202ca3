"""The versions of the packages on a cluster. Many that differ work together, so they only explain a failure."""

import asyncio
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

Packages = dict[str, str | None]

_DASK = ("distributed", "dask")


class ClusterVersions:
    def __init__(self, address: str) -> None:
        self._address = address
        self._scheduler: Packages = {}
        self._workers: dict[str, Packages] = {}

    def ask(self, patience: float, workers: Sequence[str] = ()) -> None:
        """Learns those of the scheduler and of these workers, as far as they answer."""
        with suppress(Exception):  # whatever answers at a wrong address fails in its own way
            asyncio.run(asyncio.wait_for(self._ask(workers), patience))

    def odd_worker(self, worker: str) -> str | None:
        """Says so if its Dask is not its scheduler's."""
        theirs = self._workers.get(worker, {})
        return _differing(f"the worker at {worker}", theirs, "its scheduler", self._scheduler, _DASK)

    def conflict(self, error: BaseException) -> str | None:
        """The package that differs from ours, and is likeliest to be behind the error."""
        from distributed.versions import get_versions

        ours: Packages = get_versions()["packages"]
        places: list[tuple[str, Packages, Sequence[str]]] = [
            (f"the scheduler at {self._address}", self._scheduler, _DASK)
        ]
        if "numpy" in repr(error).lower():
            places[:0] = [(f"the worker at {worker}", each, ["numpy"]) for worker, each in self._workers.items()]
        places += [(f"the worker at {worker}", each, (*_DASK, "numpy")) for worker, each in self._workers.items()]
        found = (_differing(place, theirs, "this machine", ours, names) for place, theirs, names in places)
        return next(filter(None, found), None)

    async def _ask(self, workers: Sequence[str]) -> None:
        """Without a Client, whose first messages are what versions disagree on."""
        from distributed import Security, rpc

        security: Any = Security()
        async with rpc(self._address, connection_args=security.get_connection_args("client")) as scheduler:
            self._scheduler = (await scheduler.versions())["packages"]
            if workers:
                answers = await scheduler.broadcast(msg={"op": "versions"}, workers=list(workers), on_error="ignore")
                self._workers |= {worker: answer["packages"] for worker, answer in answers.items()}


def _differing(place: str, theirs: Packages, other_place: str, others: Packages, names: Sequence[str]) -> str | None:
    for name in names:
        if theirs.get(name) and others.get(name) and theirs[name] != others[name]:
            return f"{place} has {name} {theirs[name]}, and {other_place} has {others[name]}; install the same on both"
    return None
