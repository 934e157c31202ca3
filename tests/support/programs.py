"""Other programs that tests call. A missing one skips its tests, or fails them where all must run, as in CI."""

import os
import shutil
import subprocess

import pytest

REQUIRED = "SEQCMP_REQUIRE_PROGRAMS"

# @needs("patch", "GNU") marks a test; conftest.py passes the arguments to `require`.
needs = pytest.mark.needs


def is_installed(program, version=""):
    """`version` is a phrase that its --version must print."""
    if not shutil.which(program):
        return False
    return not version or version in subprocess.run([program, "--version"], capture_output=True, text=True).stdout


def require(program, version=""):
    if not is_installed(program, version):
        reason = f"needs {program} {version}".strip()
        if os.environ.get(REQUIRED):
            pytest.fail(f"{reason}, and {REQUIRED} is set", pytrace=False)
        pytest.skip(reason)
