"""SRU's responses fit the published schemas, and real records are found by what they say."""

import pytest
from lxml import etree

from checks.data_folder import DATA, SHARED
from checks.test_oai import LocalCopies
from mastermerge.catalogue.deliveries.load import load_files
from mastermerge.catalogue.deliveries.source_names import files_by_source
from mastermerge.search.index import update_index
from mastermerge.sru.request import VERSIONS
from tests.catalogues import Library
from tests.sru.clients import SruResponse, ask, fill
from tests.sru.test_cql import REFUSED
from tests.sru.test_operations import EVERY, FAULTY
from tests.web.console.browsing import visiting

SCHEMAS = SHARED / "schemas"


def schema_of(*files):
    """The records inside a response are checked too, since their schemas are loaded with it."""
    paths = [SCHEMAS / file for file in (*files, "sru/zeerex-2.0.xsd", "MARC21slim.xsd", "simpledc20021212.xsd")]
    namespaces = {etree.parse(path).getroot().get("targetNamespace"): path for path in paths}
    imports = "".join(f'<import namespace="{name}" schemaLocation="{path}"/>' for name, path in namespaces.items())
    parser = etree.XMLParser(no_network=True)
    parser.resolvers.add(OnlyLocal())
    return etree.XMLSchema(etree.XML(f'<schema xmlns="http://www.w3.org/2001/XMLSchema">{imports}</schema>', parser))


class OnlyLocal(LocalCopies):
    def resolve(self, url, public_id, context):
        return super().resolve(url, public_id, context) if url.startswith("http") else None


@pytest.fixture(scope="module")
def check():
    old, new = schema_of("sru/1.1/srw-types.xsd"), schema_of("sru/2.0/sruResponse.xsd")
    return lambda response: (new if "oasis" in response.root.tag else old).assertValid(response.root)


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    with Library(str(tmp_path_factory.mktemp("sru") / "union.db")) as library:
        fill(library)
        paths = [path for kind in ("aco", "evergreen", "pride") for path in sorted(DATA.glob(f"mixed/{kind}-*"))]
        load_files(library.catalogue, files_by_source(list(map(str, paths))))
        library.catalogue.settle()
        update_index(library.catalogue)
        with visiting(library) as client:
            yield client


def pages(client, **more):
    following = ["1"]
    while following:
        yield (page := ask(client, EVERY, startRecord=following[0], maximumRecords=100, **more))
        following = page.all("nextRecordPosition")


@pytest.mark.parametrize("version", ["1.2", "2.0"])
@pytest.mark.parametrize(("query", "name"), [("salt", "recordData"), ("salt", "leader"), (None, "host")])
def test_the_schemas_refuse_a_faulty_response(check, client, version, query, name):
    response = ask(client, query, version=version)
    response.root.find(f".//{{*}}{name}").tag += "s"
    with pytest.raises(etree.DocumentInvalid):
        check(response)


@pytest.mark.parametrize("version", VERSIONS)
def test_explain_counts_and_diagnostics_fit(check, client, version):
    check(ask(client, version=version))
    check(ask(client, "salt", version=version, maximumRecords=0))
    check(ask(client, "salt", version=version, recordPacking="string"))
    for query in ("zebrafinch", *REFUSED):
        check(ask(client, query, version=version))


@pytest.mark.parametrize("asked", FAULTY, ids=lambda asked: asked[:50])
def test_the_answer_to_a_faulty_request_fits(check, client, asked):
    check(SruResponse(client.get(f"/sru?{asked}")))


@pytest.mark.parametrize("version", ["1.2", "2.0"])
def test_an_incomplete_result_fits(check, client, monkeypatch, version):
    monkeypatch.setattr(client.app.state.console.indexer, "catch_up", lambda: 20_000)
    for query in ("salt", "zebrafinch"):
        check(response := ask(client, query, version=version))
        assert response.all("incomplete")


@pytest.mark.parametrize(("version", "schema"), [("1.1", "marcxml"), ("1.2", "dc"), ("2.0", "marcxml")])
def test_every_master_fits(check, client, version, schema):
    sent = 0
    for page in pages(client, version=version, recordSchema=schema):
        check(page)
        sent += len(page.all("recordPosition"))
    assert sent == int(page.all("numberOfRecords")[0]) > 100


def test_a_master_is_found_by_its_title_and_author_as_koha_sends_them(client):
    missed = []
    for record in next(pages(client)).root.iterfind(".//{*}recordData/*"):
        boxes = {"dc.creator": "100", "dc.title": "245"}
        typed = {name: record.findtext(f"{{*}}datafield[@tag='{tag}']/*[@code='a']") for name, tag in boxes.items()}
        query = " and ".join(f'{name}="{text}"' for name, text in typed.items() if text)
        if record.findtext("{*}controlfield[@tag='001']") not in ask(client, query, maximumRecords=100).answer.text:
            missed.append(query)
    assert missed == []
