"""Real clients: sruthi, yaz-client, and YAZ's ZOOM with the options that Koha gives it."""

from shutil import which

import pytest
import requests
import sruthi

from mastermerge.web.auth.users import add_user
from tests.serving import serving
from tests.sru.clients import ISBN_13, fill, printed_by

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def url(union):
    with serving(union) as client:
        yield str(client.base_url.join("/sru"))


@pytest.fixture
def session():
    with requests.Session() as session:
        session.trust_env = False
        yield session


def as_koha(url, query, *options):
    settings = [f"set {option}" for option in ("elementSetName F", "preferredRecordSyntax USMARC", *options)]
    return printed_by(which("zoomsh"), *settings, f"connect {url}", f"search cql:{query}", "show 0 20", "quit")


@pytest.mark.parametrize("version", ["1.1", "1.2"])
def test_sruthi_pages_through_the_hits(url, session, version):
    client = sruthi.Client(url, maximum_records=2, record_schema="dc", sru_version=version, session=session)
    found = client.searchretrieve("dc.date > 1900")
    assert found.count == 4
    assert [record["date"] for record in found] == ["2004", "1987", "1995", "1999"]


def test_sruthi_reads_explain_and_diagnostics(url, session):
    client = sruthi.Client(url, session=session)
    explained = client.explain()
    assert "http://{host}:{port}/{database}".format(**explained.server) == url
    assert (explained.index["bath"]["isbn"], list(explained.schema)) == ("ISBN", ["marcxml", "dc"])
    with pytest.raises(sruthi.SruError, match="diagnostic/1/16"):
        client.searchretrieve("colour = red")


@pytest.mark.parametrize("version", ["1.1", "1.2", "2.0"])
@pytest.mark.parametrize("way", ["get", "post", "soap"])
def test_yaz_client(url, way, version):
    commands = ["find dc.title=salt", "show 2", "schema dc", "show 1", "explain", "find colour=red", "scan salt"]
    typed = "\n".join([f"sru {way} {version}", f"open {url}", "querytype cql", *commands, "quit\n"])
    printed = printed_by(which("yaz-client"), typed=typed)
    for part in ("Number of hits: 2", ">M000000003<", "<dc:title>The salt roads", "<serverInfo", "diagnostic/1/16"):
        assert part in printed
    assert "diagnostic/1/4" in printed


@pytest.mark.parametrize("options", [(), ("sru get", "sru_version 1.1"), ("sru post", "sru_version 2.0")])
def test_kohas_search(url, options):
    printed = as_koha(url, f'dc.creator="Quill, Marian" and bath.isbn="{ISBN_13}" and dc.title="salt roads"', *options)
    assert f"{url}: 1 hits" in printed
    assert '<controlfield tag="001">M000000001</controlfield>' in printed


@pytest.mark.parametrize("location", ["test.db"])
def test_koha_needs_a_password_for_a_closed_catalogue(library):
    library.configure(web={"open_reading": False})
    fill(library)
    add_user(library.catalogue.database, "koha", lambda: "salt-and-bees")
    with serving(library) as client:
        url = str(client.base_url.join("/sru"))
        assert "HTTP:401" in as_koha(url, "salt")
        assert "M000000001" in as_koha(url, "salt", "user koha", "password salt-and-bees")
