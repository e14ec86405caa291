"""Explain and searchRetrieve, in each version and by each way in."""

import pytest
from lxml import etree

from mastermerge.errors import StoreError
from mastermerge.search import query
from mastermerge.sru import operations, request
from tests.catalogues import book, other_book
from tests.sru.clients import SruResponse, ask, envelope
from tests.web.console.browsing import visiting

OLD, NEW = "http://www.loc.gov/zing/srw/", "http://docs.oasis-open.org/ns/search-ws/sruResponse"
EVERY = "cql.allRecords=1"
FAULTY = {
    "operation=update&version=1.2": 4,
    "operation=scan&version=1.1&scanClause=salt": 4,
    "scanClause=salt": 4,
    "version=1.0&query=salt": 5,
    "version=3&operation=explain": 5,
    "query=salt&startRecord=0": 6,
    "query=salt&maximumRecords=-1": 6,
    f"query=salt&startRecord={'9' * 5000}": 6,
    "query=salt&query=bees": 6,
    "query=salt&queryType=sql": 6,
    "query=M%FCller": 6,
    "operation=searchRetrieve&version=1.2": 7,
    "query=salt&%3Ccolour%00=red": 8,
    "version=1.1&query=%3Csalt%01": 10,
    "query=salt&startRecord=3": 61,
    "query=salt&recordSchema=mods": 66,
    "version=1.2&query=salt&recordPacking=packed": 71,
    "recordXMLEscaping=json": 71,
    "version=1.1&query=salt&recordXPath=/a": 72,
    "query=salt&sortKeys=title": 80,
    "query=salt&stylesheet=a.xsl": 110,
}


@pytest.mark.parametrize(
    ("asked", "version", "namespace", "media_type"),
    [
        ("version=1.1&operation=searchRetrieve", "1.1", OLD, "text/xml"),
        ("operation=searchRetrieve&recordSchema=&x-info=1&resultSetTTL=5", "1.2", OLD, "text/xml"),
        ("recordPacking=unpacked", "2.0", NEW, "application/sru+xml"),
        ("version=2.0&queryType=searchTerms&httpAccept=application/xml", "2.0", NEW, "text/xml"),
    ],
)
def test_each_version_is_answered_in_its_own_terms(client, asked, version, namespace, media_type):
    response = SruResponse(client.get(f"/sru?{asked}&query=salt"))
    assert response.root.tag == f"{{{namespace}}}searchRetrieveResponse"
    assert (response.all("version"), response.masters) == ([version], [1, 3])
    assert response.answer.headers["Content-Type"] == f"{media_type}; charset=utf-8"


@pytest.mark.parametrize(("asked", "number"), FAULTY.items(), ids=[asked[:50] for asked in FAULTY])
def test_a_faulty_request_gets_its_diagnostic(client, asked, number):
    assert SruResponse(client.get(f"/sru?{asked}")).diagnostic == number


def test_pages_follow_each_other(client):
    pages = [ask(client, EVERY, startRecord=start, maximumRecords=2) for start in (1, 3, 5)]
    assert [page.masters for page in pages] == [[1, 2], [3, 4], [5]]
    assert [page.all("nextRecordPosition") for page in pages] == [["3"], ["5"], []]
    assert pages[1].all("recordPosition") == ["3", "4"]
    assert pages[2].all("numberOfRecords") == ["5"]


def test_a_count_or_a_search_without_hits_is_no_fault(client):
    counted, empty = ask(client, "salt", maximumRecords=0), ask(client, "zebra")
    assert (counted.all("numberOfRecords"), counted.masters) == (["2"], [])
    assert (empty.all("numberOfRecords"), empty.masters) == (["0"], [])


@pytest.mark.parametrize("limit", [(request, "LARGEST_PAGE"), (operations, "_MOST_CHARACTERS")])
def test_a_page_that_is_cut_says_where_to_go_on(client, monkeypatch, limit):
    monkeypatch.setattr(*limit, 1)
    page = ask(client, EVERY, maximumRecords=5)
    assert (page.masters, page.all("nextRecordPosition")) == ([1], ["2"])


def test_a_search_that_is_cut_short_says_so(client, monkeypatch):
    assert ask(client, EVERY, version="2.0").all("resultCountPrecision")[0].endswith("/exact")
    monkeypatch.setattr(query, "MOST_MASTERS", 3)
    response = ask(client, EVERY, version="2.0")
    assert len(response.masters) == 3
    assert response.all("resultCountPrecision")[0].endswith("/minimum")
    assert "narrow the query" in response.all("incomplete")[0]


def test_an_index_that_lags_never_says_that_a_book_is_not_there(client, monkeypatch):
    monkeypatch.setattr(client.app.state.console.indexer, "catch_up", lambda: 20_000)
    assert ask(client, "zebra").diagnostic == 59
    assert ask(client, "salt").masters == [1, 3]


def test_an_outage_is_a_diagnostic_without_its_cause(client, monkeypatch):
    def fail():
        raise StoreError("No answer from db.internal.")

    monkeypatch.setattr(client.app.state.console.indexer, "catch_up", fail)
    response = ask(client, "salt")
    assert response.diagnostic == 2
    assert "db.internal" not in response.answer.text


def test_dublin_core(client):
    response = ask(client, "müller", recordSchema="dc")
    assert response.all("recordSchema") == ["info:srw/schema/1/dc-v1.1"]
    assert response.root.find(".//{info:srw/schema/1/dc-schema}dc") is not None
    assert (response.all("title"), response.all("creator")) == (["Roads & <salt>."], ["Müller, Jörg"])


@pytest.mark.parametrize(("version", "name"), [("1.1", "recordPacking"), ("2.0", "recordXMLEscaping")])
def test_a_record_can_come_as_a_string(client, version, name):
    response = ask(client, "müller", version=version, **{name: "string"})
    assert response.all(name) == ["string"]
    assert "Roads & <salt>." in etree.fromstring(response.all("recordData")[0]).itertext()


def test_a_search_by_form(client):
    assert SruResponse(client.post("/sru", data={"query": "müller"})).masters == [3]
    latin = {"Content-Type": "application/x-www-form-urlencoded; charset=iso-8859-1"}
    assert SruResponse(client.post("/sru", content="query=m%FCller", headers=latin)).masters == [3]
    assert SruResponse(client.post("/sru", data={"query": "(" * 100_000})).diagnostic == 12


def test_a_search_by_soap(client):
    response = SruResponse(client.post("/sru", content=envelope("müller")))
    assert response.root.find(f"{{*}}Body/{{{OLD}}}searchRetrieveResponse") is not None
    assert (response.all("version"), response.masters) == (["1.1"], [3])


@pytest.mark.parametrize(
    ("body", "status"),
    [("<a", 400), ("<a/>", 400), (f'<!DOCTYPE e [<!ENTITY q "salt">]>{envelope("&q;")}', 400), ("<a>" * 30_000, 413)],
    ids=["broken", "no envelope", "entities", "large"],
)
def test_other_xml_gets_a_soap_fault(client, body, status):
    answer = client.post("/sru", content=body)
    assert (answer.status_code, etree.fromstring(answer.content).findtext(".//faultcode")) == (status, "soap:Client")


def test_every_index_and_relation_that_explain_lists_works(client):
    indexes = ask(client).root.findall(".//{*}index")
    assert len(indexes) > 7
    for index in indexes:
        names = [f"{name.get('set')}.{name.text}" for name in index.iterfind(".//{*}name")]
        clauses = [f"{name} {one.text} 1995" for name in names for one in index.iterfind(".//{*}supports")]
        assert ask(client, " or ".join(clauses)).diagnostic is None


@pytest.mark.parametrize("location", ["test.db"])
@pytest.mark.slow
def test_explain_gives_the_address_behind_a_proxy(library):
    library.configure(oai={"repository_name": "Dales & Fells", "base_url": "https://union.test/books/oai"})
    with visiting(library) as client:
        response = ask(client, operation="explain", version="1.1")
    assert [response.all(name)[0] for name in ("host", "port", "database")] == ["union.test", "443", "books/sru"]
    assert response.all("title")[0] == "Dales & Fells"


def test_nothing_private_is_sent_or_found(client):
    assert "Cellar" in ask(client, "salt").answer.text
    assert "Quillfeather" not in ask(client, "salt").answer.text


@pytest.mark.slow
def test_searches_follow_the_catalogue(library):
    library.load("a", book(1, "561 0_ $aQuillfeather", "561 1_ $aInkhorn"), other_book(2))
    with visiting(library) as client:
        assert (ask(client, "inkhorn").masters, ask(client, "quillfeather").masters) == ([1], [])
        library.load("b", other_book(9, title="Eels", author="Fenn, Ada"))
        library.delete("a:2")
        assert ask(client, "eels or bees or rec.id=M000000002").masters == [3]
        library.decide("join", "a:1", "b:9")
        assert ask(client, "rec.id=M000000003").masters == [1]
