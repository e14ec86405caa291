import gzip
from concurrent.futures import ThreadPoolExecutor

import pytest

from mastermerge.web.api.match import MOST_BYTES, MOST_RECORDS
from tests.catalogues import as_file, book, other_book
from tests.web.console.browsing import visiting


def answers(visitor, *records, **query):
    found = visitor.post("/api/match", params=query, content=as_file(records, "xml")).raise_for_status().json()
    return [(one["record"], one["result"], one["master"]) for one in found["records"]]


@pytest.mark.slow
def test_a_reader_may_ask_with_or_without_a_source(library):
    library.configure(sources={"cove": {"id_field": "999c"}})
    library.load("incoming", book(1))
    with visiting(library) as visitor:
        assert answers(visitor, book(1)) == [("incoming1:1", "joins", "M000000001")]
        assert answers(visitor, book(1), source="incoming") == [("incoming:1", "stays", "M000000001")]
        assert answers(visitor, other_book(1, "999 __ $c77"), source="cove") == [("cove:77", "new", None)]
        assert "MatchedRecord" in visitor.get("/openapi.json").json()["components"]["schemas"]


@pytest.mark.slow
@pytest.mark.parametrize("location", ["test.db"])
def test_what_is_refused(visitor):
    one = as_file([book(1)])
    bulky = as_file([book(1, "500 __ $a" + "x" * MOST_BYTES)], "xml")
    for query, sent, status, told in [
        ("", {"content": b""}, 400, "empty"),
        ("", {"content": b"Dear colleague,"}, 400, "the request"),
        ("?sorce=a", {"content": one}, 400, "sorce"),
        ("?source=aa", {"content": one}, 404, "the sources are a, b"),
        ("", {"files": {"file": one}}, 415, "--data-binary"),
        ("", {"content": one * (MOST_RECORDS + 1)}, 413, "in parts"),
        ("", {"content": iter([bulky])}, 413, "in parts"),
        ("", {"content": gzip.compress(bulky)}, 413, "in parts"),
    ]:
        answer = visitor.post(f"/api/match{query}", **sent)
        assert (answer.status_code, told in answer.json()["detail"]) == (status, True), answer.text


@pytest.mark.slow
@pytest.mark.parametrize("location", ["test.db"])
def test_requests_at_the_same_time_do_not_meet(visitor):
    eels = {"title": "Eels of the fens", "author": "Fenn, Ada", "year": "1950"}
    with ThreadPoolExecutor(3) as threads:
        found = list(threads.map(lambda id: answers(visitor, book(id, **eels), other_book("x")), range(6)))
    assert found == [[(f"incoming:{id}", "new", None), ("incoming:x", "joins", "M000000002")] for id in range(6)]
