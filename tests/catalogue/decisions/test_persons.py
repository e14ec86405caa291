"""Redirecting one person to another."""

import pytest

from mastermerge.catalogue.authorities import show_authority
from mastermerge.catalogue.decisions import previews
from mastermerge.catalogue.decisions.decide import Proposal, carry_out_redirects, list_refusals
from mastermerge.catalogue.deliveries.removing import remove_source
from mastermerge.catalogue.remerge.differences import against_rebuild
from mastermerge.errors import Refused, UsageError
from mastermerge.store.decisions import DecisionKind
from tests.authorities.records import authority, heading_of, linked_book, redirect
from tests.catalogues import Library, shelf

pytestmark = pytest.mark.slow

AS_NAME = "100 1_ $aQuill, M.$0(DE-588)2$4aut"
AS_PERSON = "100 1_ $aQuill, Marian$d1931-2010$0(DE-588)1$4aut"


def with_persons(library):
    name = authority(2, "100 1_ $aQuill, M.", "024 7_ $a0000 0001 2345 6789$2isni", name_only=True)
    library.load("gnd", authority(1), name, authority(3), authority(4, "150 __ $aSalt"), redirect(5, 3))
    library.load("a", linked_book(1, "Quill, M.", 2))
    return library


@pytest.fixture
def persons(library):
    return with_persons(library)


def test_linked_titles_follow_a_redirect_and_its_undo(persons):
    number = persons.decide("redirect", "(DE-588)2", "gnd:1")
    assert (heading_of(persons, "a:1"), persons.decisions()) == (AS_PERSON, ["redirect gnd:2 gnd:1: active"])
    target = show_authority(persons.catalogue, "gnd:1")
    assert (target.former_numbers, target.standard_numbers) == (["(DE-588)2"], ["(isni)0000 0001 2345 6789"])
    assert target.master_count == 1
    persons.load("b", linked_book(1, "Quill, M.", 2))
    assert heading_of(persons, "b:1") == AS_PERSON
    assert not against_rebuild(persons.catalogue)
    persons.undo(number)
    assert heading_of(persons, "a:1") == AS_NAME


def test_the_guard_refuses_and_logs_all_but_a_name_that_goes_to_a_person(tmp_path):
    refusals = {
        ("gnd:1", "gnd:3"): "both are differentiated persons",
        ("gnd:1", "gnd:2"): "it is a differentiated person",
        ("gnd:2", "gnd:4"): "gnd:4 is not the authority record of a person",
        ("a:1", "gnd:1"): "a:1 is not the authority record of a person",
        ("gnd:2", "gnd:5"): r"gnd:5 leads to \(DE-588\)3 already",
        ("gnd:2", "copy:2"): "lead to one record already",
    }
    with Library(str(tmp_path / "test.db")) as library:
        with_persons(library).load("copy", authority(2, "100 1_ $aQuill, M.", name_only=True))
        for names, cause in refusals.items():
            with pytest.raises(Refused, match=cause):
                library.decide("redirect", *names)
        with library.catalogue.database.read() as tx:
            assert [(one.source, one.target) for one in list_refusals(tx)] == list(refusals)
        for kind, *names in (("join", "gnd:2", "gnd:1"), ("exclude", "gnd:2")):
            with pytest.raises(UsageError, match="the only decision on those is to redirect"):
                library.decide(kind, *names)
        library.decide("redirect", "gnd:2", "gnd:1")
        with pytest.raises(Refused, match="contradicts decision 1"):
            library.decide("redirect", "gnd:2", "gnd:3")


def test_a_preview_tries_a_few_titles_counts_all_and_changes_nothing(persons, monkeypatch):
    monkeypatch.setattr(previews, "_MOST_TITLES_TRIED", 2)
    persons.load("b", *shelf([1, 2], "Letters", "700 1_ $aQuill, M.$0(DE-588)2"))
    before = persons.published()
    found = previews.preview_decision(persons.catalogue, Proposal(DecisionKind.REDIRECT, ["gnd:2", "gnd:1"], "anna"))
    assert (found.linked_titles, len(found.masters), found.dropped[0], found.added[0]) == (3, 2, AS_NAME, AS_PERSON)
    assert (persons.published(), persons.decisions()) == (before, [])
    found = previews.preview_undo(persons.catalogue, persons.decide("redirect", "gnd:2", "gnd:1"), "anna")
    assert (found.linked_titles, found.dropped[0], found.added[0]) == (3, AS_PERSON, AS_NAME)


@pytest.mark.parametrize("location", ["test.db"])
def test_a_redirect_can_wait_for_the_daily_run_which_guards_it_then(persons):
    persons.decide("redirect", "gnd:2", "gnd:1", later=True)
    persons.decide("redirect", "gnd:3", "gnd:1", later=True)
    assert heading_of(persons, "a:1") == AS_NAME
    done, refused = carry_out_redirects(persons.catalogue)
    persons.catalogue.settle()
    assert ([one.id for one in done], [one.source for one in refused]) == ([1], ["gnd:3"])
    assert heading_of(persons, "a:1") == AS_PERSON


@pytest.mark.parametrize("location", ["test.db"])
def test_a_redirect_is_suspended_while_its_record_is_another_person_or_its_source_is_out(persons):
    persons.decide("redirect", "gnd:2", "gnd:1")
    stranger = authority(77, "100 1_ $aOkafor, Chidi")
    stranger.fields[0] = ("001", "1")
    for mistake in (lambda: persons.deliver("gnd", stranger), lambda: remove_source(persons.catalogue, "gnd", "anna")):
        delivery = mistake().number
        persons.catalogue.settle()
        assert (heading_of(persons, "a:1"), persons.decisions()) == (AS_NAME, ["redirect gnd:2 gnd:1: suspended"])
        persons.undo_delivery(delivery)
        assert (heading_of(persons, "a:1"), persons.decisions()) == (AS_PERSON, ["redirect gnd:2 gnd:1: active"])
