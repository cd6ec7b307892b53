import gc
import os
import shutil
from unittest import mock

import pytest
from hypothesis import settings
from streamlit.components.v2.component_manager import BidiComponentManager

from mfb_app.hosting.process import prepare
from mfb_core.util import workers

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")
# As in the tests' own process, so in the servers, workers and commands that they start.
os.environ["PYTHONWARNINGS"] = "error::RuntimeWarning"
# With so many libraries loaded, a collection after every 700 objects slows the tests.
gc.set_threshold(50_000)
prepare()


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_auto_num_workers():
    """The browser tests spend much of their time waiting, so one more than the cores is quicker."""
    return workers() + 1


def pytest_collection_modifyitems(items):
    """The tests that share a browser and a server go first, so that one worker has time for most.

    Any other worker that takes one over has to start both for itself.
    """
    items.sort(key=lambda item: not {"browser", "server"} <= set(item.fixturenames))


@pytest.fixture(scope="session", autouse=True)
def no_search_for_components():
    """Each AppTest would read the metadata of every installed package. The app has no component."""
    with mock.patch.object(BidiComponentManager, "discover_and_register_components"):
        yield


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
