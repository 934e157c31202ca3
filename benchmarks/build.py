"""The time of a first install of this checkout, beside that of a given commit.

Each is copied to an empty folder and installed in a new environment. Downloads count, so pip's cache is filled first.
"""

import argparse
import resource
import shutil
import subprocess
import sys
import tempfile
import time
import tomllib
from collections.abc import Iterator
from pathlib import Path

from benchmarks.harness import print_table

ROOT = Path(__file__).parents[1]
NEW_ENVIRONMENT = [sys.executable, "-m", "venv", ".venv"]
# For each way to install: the commands that prepare for it, and the one that is timed.
ROUTES = {
    "pip": ([NEW_ENVIRONMENT], [".venv/bin/pip", "install", "."]),
    "make": ([], ["make", "demo", f"PYTHON={sys.executable}"]),
}


def run(command: list[str], folder: Path) -> str:
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    if done.returncode:
        sys.exit(f"{' '.join(command)} failed:\n{done.stdout}{done.stderr}")
    return done.stdout


def copy_source(commit: str | None, folder: Path) -> None:
    """Without a commit, the files as they stand, less those that git ignores."""
    if commit:
        run(["git", "archive", "--output", str(folder / "source.tar"), commit], ROOT)
        run(["tar", "-xf", "source.tar"], folder)
        return
    for name in run(["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"], ROOT).split("\0"):
        if (ROOT / name).is_file():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, folder / name)


def fill_download_cache() -> None:
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
    packages = [*settings["build-system"]["requires"], *settings["project"]["dependencies"], "cmake", "ninja"]
    with tempfile.TemporaryDirectory() as name:
        run(NEW_ENVIRONMENT, Path(name))
        run([".venv/bin/pip", "download", *packages], Path(name))


def processor_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def time_install(commit: str | None, route: str) -> tuple[float, float]:
    """Seconds by the wall clock, and of all processors."""
    preparation, install = ROUTES[route]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        copy_source(commit, folder)
        for command in preparation:
            run(command, folder)
        start, used = time.perf_counter(), processor_seconds()
        run(install, folder)
        return time.perf_counter() - start, processor_seconds() - used


def measure(commit: str, routes: list[str], repeats: int) -> Iterator[list[object]]:
    for route in routes:
        rounds = [(time_install(None, route), time_install(commit, route)) for _ in range(repeats)]
        ours, theirs = map(min, zip(*rounds, strict=True))
        yield [route, ours[0], theirs[0], ours[0] / theirs[0], ours[1], theirs[1], ours[1] / theirs[1]]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("commit", help="what to compare with")
    parser.add_argument("--route", choices=ROUTES, help="`pip install .` or `make demo`; without it, both")
    parser.add_argument("--repeats", type=int, default=1, help="installs of each, in turns; the fastest counts")
    options = parser.parse_args()
    run(["git", "rev-parse", "--verify", f"{options.commit}^{{commit}}"], ROOT)
    fill_download_cache()
    print_table(
        ["Route", "Checkout (s)", "Commit (s)", "Ratio", "Checkout (CPU s)", "Commit (CPU s)", "CPU ratio"],
        measure(options.commit, [options.route] if options.route else list(ROUTES), options.repeats),
    )


if __name__ == "__main__":
    main()
