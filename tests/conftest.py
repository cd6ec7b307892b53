import os
import shutil

import pytest
from hypothesis import settings

from mfb_core.util import workers

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")
# As in the tests' own process, so in the servers, workers and commands that they start.
os.environ["PYTHONWARNINGS"] = "error::RuntimeWarning"


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_auto_num_workers():
    """The browser tests spend much of their time waiting, so one more than the cores is quicker."""
    return workers() + 1


@pytest.fixture
def yahoo():
    from tests.yahoo import stand_in

    with stand_in() as server:
        yield server


@pytest.fixture(scope="session")
def program():
    """Finds a program that a test needs. Without it the test is skipped, or fails in CI."""

    def find(name):
        if not (path := shutil.which(name)):
            (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{name} is not on PATH.")
        return path

    return find
