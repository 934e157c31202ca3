import pytest
from hypothesis import settings
from programs import require

from seqcmp.kernels.dispatch import USABLE

settings.register_profile("seeded", derandomize=True, database=None, deadline=None)
settings.load_profile("seeded")


def pytest_configure(config):
    config.addinivalue_line("markers", "needs(program, version): the test calls another program")


def pytest_runtest_setup(item):
    for mark in item.iter_markers("needs"):
        require(*mark.args)


@pytest.fixture(params=USABLE)
def instruction_set(request, monkeypatch):
    monkeypatch.setenv("SEQCMP_SIMD", request.param)
    return request.param
