"""What `match` answers is what a load then does."""

import random
from collections import Counter
from contextlib import suppress

import pytest
from sqlalchemy import select

from mastermerge.errors import Refused, UsageError
from mastermerge.store.schema.big_groups import big_groups
from tests.authorities.records import authority, linked_book
from tests.catalogue.match.trials import match_and_load, match_and_load_file, matched
from tests.catalogues import as_file, book, deletion, holding, other_book, shelf, two_editions_and_a_thin_record
from tests.crowds import column, serial, with_crowds_of

M1, M2, M3 = "M000000001", "M000000002", "M000000003"
LCCN = "010 __ $a84012345"
# A trial runs on SQLite whatever the store is. The random histories show that both stores give it the same rows.
ON_SQLITE = pytest.mark.parametrize("location", ["test.db"])


@pytest.fixture
def ask(library, bench):
    return lambda source, *records: match_and_load(library, bench, source, *records)


def test_a_duplicate_joins_and_another_book_is_new(library, ask):
    library.load("a", book(1))
    same, other = ask("b", book(7, pages=313), other_book(8))
    assert (same.record, same.result, same.master, same.partner) == ("b:7", "joins", M1, "a:1")
    assert "title" in same.reason and same.similarity > 0.9
    assert same.master_title == "The salt roads of the north / Quill, Marian. - Harbour Press, 2004"
    assert (other.result, other.master, other.reason, other.probable) == ("new", None, "No record is like it.", [])


def test_nothing_is_written_and_no_lock_is_needed(library, bench):
    library.load("a", book(1))
    with library.catalogue.database.write() as tx:
        revision = tx.revision
        assert matched(library, bench, "b", book(1)).records[0].master == M1
    with library.catalogue.database.read() as tx:
        assert tx.revision == revision


def test_another_members_veto_keeps_it_out(library, ask):
    library.load("a", book(1, LCCN, year="1984"), book(3, LCCN, year=None))
    (answer,) = ask("b", book(2, year="2004"))
    assert (answer.result, [(one.master, one.partner) for one in answer.probable]) == ("new", [(M1, "a:3")])
    assert answer.probable[0].reason.startswith("a:1 keeps them apart")


@pytest.mark.slow
@ON_SQLITE
def test_a_record_that_fits_two_editions_joins_neither(library, ask):
    *editions, thin = two_editions_and_a_thin_record()
    library.load("a", *editions)
    (answer,) = ask("b", thin)
    assert (answer.result, [one.master for one in answer.probable]) == ("new", [M1, M2])


@pytest.mark.slow
@ON_SQLITE
def test_a_record_that_would_join_two_masters(library, ask):
    thin = {"author": None, "publisher": None, "pages": None}
    library.load("a", book(1, LCCN, **thin), book(2, isbn="9780306406157", **thin))
    assert library.clusters() == ["a:1", "a:2"]
    (answer,) = ask("b", book(1, LCCN, isbn="9780306406157"))
    assert (answer.result, answer.master, answer.absorbs) == ("joins", M1, [M2])


@pytest.mark.slow
@ON_SQLITE
def test_a_record_that_is_there_already(library, ask):
    library.load("a", book(1), book(2, pages=313), other_book(3))
    versions = [
        book(1),
        book(1, "500 __ $aSigned."),
        other_book(1),
        book(1, title="Eels", author="Fenn, Ada", year="1950"),
    ]
    assert [(one.stored, one.master_now, one.result, one.master) for new in versions for one in ask("a", new)] == [
        ("unchanged", M1, "stays", M1),
        ("changed", M1, "stays", M1),
        ("another book", M1, "joins", M2),
        ("another book", M2, "new", None),
    ]


@pytest.mark.slow
@ON_SQLITE
def test_a_deleted_record_gets_its_master_back(library, ask):
    library.load("a", book(1))
    library.delete("a:1")
    assert [(one.stored, one.result, one.master) for one in ask("a", book(1))] == [(None, "joins", M1)]


@pytest.mark.slow
@ON_SQLITE
def test_decisions_hold_and_are_named(library, ask):
    library.load("a", book(1), book(2), other_book(3))
    split, join = library.decide("split", "a:1", "a:2"), library.decide("join", "a:1", "a:3")
    (answer,) = ask("a", book(1, pages=313))
    assert (answer.members, answer.reason) == (["a:3"], f"Decision {join} holds them together.")
    assert [one.reason for one in answer.probable] == [f"Decision {split} keeps them apart."]


@pytest.mark.slow
@ON_SQLITE
def test_a_decision_ends_with_its_book_and_returns_with_it(library, ask):
    library.load("a", book(1), other_book(2))
    library.decide("join", "a:1", "a:2")
    assert ask("a", shelf([1])[0])[0].members == []
    assert ask("a", book(1))[0].members == ["a:2"]


@pytest.mark.slow
@ON_SQLITE
def test_the_records_of_one_file_meet_each_other(ask):
    answers = ask("a", other_book(1), book(1), book(2), holding(9, 1, "HD 92"), deletion(5))
    assert [(one.result, one.members) for one in answers[1:3]] == [("new", ["a:2"]), ("new", ["a:1"])]
    assert [one.reason for one in answers if one.result == "skipped"] == [
        "Record 2 of test has the same id, and takes its place.",
        "Holdings records have no master of their own.",
        "It is a deletion.",
    ]


@pytest.mark.slow
@ON_SQLITE
def test_the_sources_settings_count(library, bench):
    library.configure(sources={"a": {"merge_own_records": False}, "rare": {"never_merge": True}})
    library.load("a", book(1))
    results = [matched(library, bench, source, book(2)).records[0].result for source in ("a", "rare", "b")]
    assert results == ["new", "new", "joins"]


@pytest.mark.slow
@ON_SQLITE
def test_an_oai_item_finds_its_record_under_an_earlier_id(library, bench):
    def page(record):
        marc = as_file([record], "xml").decode().partition("?>")[2]
        item = f"<record><header><identifier>oai:a.test:7</identifier></header><metadata>{marc}</metadata></record>"
        return f'<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/"><GetRecord>{item}</GetRecord></OAI-PMH>'.encode()

    match_and_load_file(library, bench, "a", page(book(1)))
    (answer,) = match_and_load_file(library, bench, "a", page(book(2)))
    assert (answer.record, answer.result, answer.members) == ("a:2", "stays", [])


@pytest.mark.slow
@ON_SQLITE
def test_work_that_waits_is_done_first_and_told(library, bench, ask):
    library.load("a", book(1, year=None))
    library.deliver("a", book(2, LCCN, year="1984"))
    assert "still wait" in matched(library, bench, "b", book(1)).warnings[0]
    assert ask("b", book(1, LCCN, year="1984"))[0].members == ["a:1", "a:2"]


@pytest.mark.slow
@ON_SQLITE
def test_records_under_earlier_rules_follow_the_new_ones(library, ask):
    library.load("a", book(1), book(2, pages=313))
    library.configure(sources={"a": {"merge_own_records": False}})
    assert ask("b", book(1))[0].member_count == 1


@pytest.mark.slow
@ON_SQLITE
def test_two_numbers_of_one_person_count_as_that_person(library, ask):
    library.load("gnd", authority(1, former=[91]), authority(2, "100 1_ $aFeather, Ann"))
    library.load("a", linked_book(1, "Inkhorn, Zoe", 91))
    (answer,) = ask("b", linked_book(1, "Quill, M.", 1, "500 __ $aSigned."))
    assert (answer.master, "personal name" in answer.reason, "differs" in answer.reason) == (M1, True, False)


@pytest.mark.slow
@ON_SQLITE
def test_authority_records_in_the_file_are_left_out(library, bench):
    library.load("a", book(1))
    found = matched(library, bench, "b", authority(1), book(2))
    assert [one.result for one in found.records] == ["skipped", "joins"]
    assert "authority records in these files were left out" in found.warnings[0]


@pytest.mark.slow
@ON_SQLITE
def test_a_load_that_would_be_held_is_told(library, bench):
    library.load("a", *shelf(range(20)))
    (warning,) = matched(library, bench, "a", *shelf(range(20), "Tide tables")).warnings
    assert warning.startswith("A load of a would be held, because it would overwrite 20")


@pytest.mark.slow
@ON_SQLITE
def test_no_reason_quotes_a_private_field(library, bench):
    library.configure(profile={"private": {"editions": {"tags": "250"}}})
    library.load("a", book(1, "250 __ $a2nd Quillfeather ed."), book(2, "250 __ $a3rd Quillfeather ed."))
    assert "quillfeather" in repr(matched(library, bench, "b", book(1), private=True)).lower()
    assert "quillfeather" not in repr(matched(library, bench, "b", book(1))).lower()


@pytest.mark.slow
@ON_SQLITE
def test_a_big_group_is_read_in_part(library, ask):
    library.load("a", *[book(year, year=str(year)) for year in range(1900, 1970)])
    library.load("a", book(1980, year="1980"))
    with library.catalogue.database.read() as tx:
        assert tx.first(select(big_groups.c.entries)).entries
    answers = ask("b", book(1, year="1910", pages=313), book(2, year="1980", pages=313))
    assert [one.members for one in answers] == [["a:1910"], ["a:1980"]]
    assert ask("a", book(1920, year="1930", pages=313))[0].members == ["a:1930"]


def near_miss(chance, id):
    if chance.random() < 0.25:
        return chance.choice([other_book, other_book, deletion])(id)
    return book(
        id,
        *chance.choice([[], [], ["250 __ $a2nd ed."], [LCCN]]),
        year=chance.choice(["2004", "2004", "2011", None]),
        pages=chance.choice([312, 312, 313, 450, None]),
        publisher=chance.choice(["Harbour Press", "Harbour Press", "Gull Books", None]),
        isbn=chance.choice([None, None, "9780306406157"]),
    )


@pytest.mark.slow
@pytest.mark.parametrize("crowd", [50, 3])
def test_after_any_history(library, ask, crowd):
    library.configure(sources={"c": {"merge_own_records": False}}, profile={"clustering": {"crowd": crowd}})
    chance, seen = random.Random(1), Counter()
    for _ in range(15):
        records = [near_miss(chance, chance.randint(1, 5)) for _ in range(chance.randint(1, 3))]
        for answer in ask(chance.choice("abc"), *records):
            seen.update([answer.result, answer.stored, "probable" * bool(answer.probable)])
        if len(names := sorted(library.ids())) > 4 and chance.random() < 0.3:
            kind = chance.choice(["join", "split", "redirect", "exclude", "detach"])
            with suppress(Refused, UsageError):
                library.decide(kind, *chance.sample(names, 1 if kind in ("exclude", "detach") else 2))
    assert {"joins", "stays", "new", "changed", "another book", "probable"} <= seen.keys()


@pytest.mark.slow
@ON_SQLITE
def test_a_record_joins_its_duplicate_in_a_crowd(library, ask):
    library.configure(**with_crowds_of(4))
    library.load("a", *map(column, range(1, 21)), *map(serial, range(21, 41)))
    article, periodical = ask("b", column(1, 7, "100 1_ $aQuill, Marian."), serial(50))
    assert (article.partner, periodical.member_count) == ("a:7", 20)
