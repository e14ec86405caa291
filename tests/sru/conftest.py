import pytest

from tests.catalogues import Library
from tests.sru.clients import fill
from tests.web.console.browsing import visiting


@pytest.fixture(scope="package", params=["sqlite", pytest.param("postgresql", marks=pytest.mark.servers)])
def union(request, tmp_path_factory):
    """Shared by the tests, so none may change it."""
    on_disk = str(tmp_path_factory.mktemp("sru") / "union.db")
    location = on_disk if request.param == "sqlite" else request.getfixturevalue("postgresql").new_database()
    with Library(location) as library:
        fill(library)
        yield library


@pytest.fixture(scope="package")
def client(union):
    with visiting(union) as client:
        yield client
