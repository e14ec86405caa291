import pytest

from mastermerge.catalogue.match.trial import workbench


@pytest.fixture(scope="package")
def bench():
    """One for all the tests, so they also show that a trial leaves nothing behind in it."""
    with workbench() as bench:
        yield bench
