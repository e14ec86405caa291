import pytest

from mastermerge.errors import UsageError
from mastermerge.search import index
from mastermerge.search.index import backlog, update_index
from mastermerge.search.query import Grouping, Search, search
from mastermerge.search.terms import year_terms
from mastermerge.store.full_text import MasterTerms
from tests.authorities.records import authority, linked_book
from tests.catalogues import Library, book, other_book
from tests.web.console.browsing import said, texts, visiting


def found(library, text="", **more):
    update_index(library.catalogue)
    return search(library.catalogue, Search(text, **more))


def names(library, text="", **more):
    return [hit.record for hit in found(library, text, **more).hits]


def test_the_words_of_all_members_are_pooled(library):
    library.load("a", book(1, "500 __ $aWith woodcuts."), other_book(2))
    library.load("b", book(1, "650 _0 $aCaravans."))
    assert [(hit.master, hit.other_count) for hit in found(library, "caravans woodcuts quill").hits] == [
        ("M000000001", 1)
    ]
    assert names(library, "caravans bees") == []


def test_a_linked_heading_is_found_by_its_authorised_form_too(library):
    library.load("a", linked_book(1, "Kwill, M.", 1), other_book(2, author="Okafor, C."))
    assert names(library, "author:Marian") == []
    library.load("gnd", authority(1))
    assert names(library, 'author:"Marian Quill"') == names(library, "author:Kwill") == ["a:1"]
    library.load("gnd", authority(1, "100 1_ $aFeather, Marian"))
    assert (names(library, "feather"), names(library, "quill")) == (["a:1"], [])


def test_words_are_found_in_any_script_whatever_their_accents_and_case(library):
    queries = {
        "Müllers Straße": ["MULLERS strasse", "muellers", "Mu\u0308llers"],
        "Goethes Koenig": ["König"],
        "L'été à Łódź": ["ete lodz"],
        "Маяки Белого моря": ["БЕЛОГО"],
        "Οδύσσεια": ["ΟΔΥΣΣΕΙΑ"],
        "تَارِيخ المدينة": ["تاريخ", "مدينة"],
        "דִּבְרֵי הימים": ["דברי"],
        "中国历史地图集": ["历史", "地图集", "史"],
        "源氏物語のガイド": ["物語", "ガイド"],
        "한국의 역사": ["한국"],
        "नेपालको इतिहास": ["इतिहास"],
    }
    library.load("a", *[book(n, title=title, year=str(1900 + n)) for n, title in enumerate(queries)])
    expected = {query: [f"a:{n}"] for n, own in enumerate(queries.values()) for query in own}
    assert {query: names(library, query) for query in expected} == expected
    assert names(library, "史历") == []


def test_an_isbn_is_found_in_any_form(library):
    library.load("a", book(1, isbn="099990101X (hbk.)"), other_book(2))
    forms = ["099990101x", "0-9999-0101-X", "9780999901014", "ISBN 978-0-9999-0101-4", "978 0 9999 0101 4"]
    forms += ["salt 978-0-9999-0101-4", "isbn: 099990101X roads"]
    assert {form: names(library, form) for form in forms} == {form: ["a:1"] for form in forms}
    assert names(library, "bees 9780999901014") == []


def test_any_id_finds_its_master(library):
    library.load("a", book("x-17", "035 __ $a(OCoLC)ocm00481516", "022 __ $a0317-8471"), other_book(2))
    library.load("b", book(3, year="1990", title="Weather lore"))
    library.decide("join", "a:x-17", "b:3")
    ids = ["M000000001", "m1", "M000000003", "b:3", "(b)3", "x-17", "(OCoLC)481516", "ocm00481516", "ISSN 0317-8471"]
    ids.append(library.show("b:3").work_id)
    assert {id: [hit.master for hit in found(library, id).hits] for id in ids} == {id: ["M000000001"] for id in ids}
    assert names(library, "(DLC)481516") == names(library, "b:3", format="map") == []
    assert len(names(library, "b:3", format="book")) == 1


def test_a_query_without_a_phrase_a_truncation_or_a_field_stays_text(library):
    library.load("a", book(1, title="War and peace"), other_book(2))
    for query in ['"war', "war AND", "war*", "(war", "^war -peace", "war:*", "!war & 'peace'", "war\\", "war\0"]:
        assert names(library, query) == ["a:1"], query
    for query in [
        "war OR bees",
        "NEAR(war)",
        "terms:war",
        "_s1",
        "_e",
        "%",
        "'",
        "()",
        "\ud800",
        "9" * 400,
        "M" + "9" * 30,
    ]:
        assert names(library, query) == [], query


def test_a_whole_title_ranks_before_title_words_and_those_before_notes(library):
    note = other_book(1, "500 __ $aOn weather lore.")
    library.load("a", note, book(2, title="Lore of the weather glass"), book(3, title="Weather lore", year="1950"))
    assert names(library, "weather lore") == ["a:3", "a:2", "a:1"]


def test_filters_narrow_by_source_format_and_year(library):
    library.load("a", book(1), book(2, year="1999", leader="00000nem a2200000 i 4500"))
    library.load("b", book(1, year="1850"))
    assert names(library, "salt", source="b") == names(library, year="-1900") == ["b:1"]
    assert names(library, "salt", format="map") == names(library, "salt", year="1851-2003") == ["a:2"]
    assert names(library, "salt", year="2004") == names(library, year="2000-") == ["a:1"]
    for year in ("last", "2004-1990", "19901999"):
        with pytest.raises(UsageError, match="not a year"):
            names(library, year=year)


def test_a_range_of_years_takes_few_terms():
    assert year_terms(1789, 1911) == ["_y1789", "_y179", "_y18", "_y190", "_y1910", "_y1911"]


def test_hits_are_grouped_by_master_or_by_work_or_not_at_all(library):
    library.load("a", book(1), book(2, "250 __ $a2nd ed.", year="2012"))
    library.load("b", book(1))
    lines = {
        group: [
            (hit.record, [other.record for other in hit.others]) for hit in found(library, "salt", group=group).hits
        ]
        for group in Grouping
    }
    assert lines[Grouping.MASTER] == [("a:1", ["b:1"]), ("a:2", [])]
    assert lines[Grouping.RECORD] == [("a:1", []), ("b:1", []), ("a:2", [])]
    assert lines[Grouping.WORK] == [("a:1", ["a:2"])]
    assert names(library, "salt", favour="b") == ["b:1", "a:2"]
    assert names(library, "salt", source="b", group=Grouping.RECORD) == ["b:1"]


def test_pages_hold_every_hit_once_and_a_search_says_when_it_stops_short(library, monkeypatch):
    library.load("a", *[book(n, year=str(1900 + n)) for n in range(25)])
    assert sorted(names(library, "salt") + names(library, "salt", page=2)) == sorted(f"a:{n}" for n in range(25))
    assert not found(library, "salt").cut_short
    monkeypatch.setattr("mastermerge.search.query.MOST_MASTERS", 10)
    assert (found(library, "salt").total, found(library, "salt").cut_short) == (10, True)


def test_the_index_follows_changes_joins_splits_and_deletions(library):
    library.load("a", book(1), other_book(2))
    for old, new in [("bees", "wasps"), ("wasps", "moths"), ("moths", "bees")]:
        assert names(library, old) == ["a:2"]
        library.load("a", other_book(2, title=f"{new} and their keepers"))
        assert (names(library, old), names(library, new)) == ([], ["a:2"])
    joined = library.decide("join", "a:1", "a:2")
    assert [hit.master for hit in found(library, "bees").hits] == ["M000000001"]
    library.undo(joined)
    assert (names(library, "bees"), names(library, "bees salt")) == (["a:2"], [])
    library.delete("a:2")
    assert names(library, "bees") == names(library, "M000000002") == []


def test_a_members_new_words_are_found_although_its_master_stays_as_it_was(library, monkeypatch):
    monkeypatch.setattr(index, "RECORDS_SWEPT_AT_ONCE", 1)
    library.configure(sources={"a": {"priority": 1}})
    library.load("a", book(1))
    library.load("b", book(1))
    update_index(library.catalogue)
    before = library.published()
    library.load("b", book(1, publisher="Harbour Press,$fOttoline Marsh"))
    assert library.published() == before
    assert names(library, "ottoline") == ["a:1"]


def test_loading_leaves_the_index_alone_and_indexing_leaves_the_revision(library):
    library.load("a", book(1), other_book(2))
    with library.catalogue.database.read() as tx:
        assert backlog(tx, library.catalogue.rules).masters == 2
        revision = tx.revision
    update_index(library.catalogue)
    with library.catalogue.database.read() as tx:
        assert (backlog(tx, library.catalogue.rules), tx.revision) == ((0, revision), revision)


def test_an_index_of_another_version_is_made_afresh(library, monkeypatch):
    library.load("a", book(1))
    update_index(library.catalogue)
    monkeypatch.setattr(index, "VERSION", 999)
    monkeypatch.setattr(index, "master_terms", lambda *_: MasterTerms([], {"novel"}))
    assert (names(library, "novel"), names(library, "salt")) == (["a:1"], [])


def test_a_copied_store_fills_its_own_index(location, run):
    with Library("first.db") as first:
        first.load("a", book(1))
        update_index(first.catalogue)
    assert run("db", "copy", "first.db", location).code == 0
    with Library(location) as second:
        assert names(second, "salt") == ["a:1"]


def test_the_page_finds_what_was_loaded_a_moment_ago(visitor, library):
    assert texts(visitor.page("/search", q="caravans"), "//summary") == ["1 duplicate"]
    library.load("c", book(1, title="Weather lore"))
    assert texts(visitor.page("/search", q="weather"), "//ol/li/a") == ["Weather lore"]
    assert visitor.get("/api/search", params={"q": "weather"}).json()["hits"][0]["record"] == "c:1"


def test_the_page_says_how_far_the_index_is_behind(library, monkeypatch):
    library.load("a", book(1), other_book(2))
    monkeypatch.setattr("mastermerge.web.console.search_updater._MOST_TO_WAIT_FOR", 0)
    with library.catalogue.database.locked(), visiting(library) as visitor:
        page = visitor.page("/search", q="a:1")
        monkeypatch.setattr("mastermerge.web.console.search_updater._PATIENCE_SECONDS", 0)
    assert "catching up: 2 masters to go" in said(page)
    assert texts(page, "//ol/li/a") == ["The salt roads of the north"]
