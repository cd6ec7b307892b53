import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


@pytest.fixture
def yahoo():
    from tests.yahoo import stand_in

    with stand_in() as server:
        yield server
