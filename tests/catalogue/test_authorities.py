"""Authority records in a catalogue: deliveries of them, and the masters that follow."""

import io
import random
from contextlib import suppress

import pytest
from sqlalchemy import select

from mastermerge.catalogue.authorities import show_authority
from mastermerge.catalogue.deliveries.dry_run import dry_run
from mastermerge.catalogue.deliveries.load import Delivery
from mastermerge.catalogue.deliveries.receive import PLAIN, apply, receive_all, sender_of
from mastermerge.catalogue.deliveries.survey import Survey
from mastermerge.catalogue.explain import explain_pair
from mastermerge.catalogue.export.members import export_members
from mastermerge.catalogue.remerge.differences import against_rebuild
from mastermerge.errors import NotFound, Refused
from mastermerge.reading.files import read_stream
from mastermerge.reports.source_report import source_report
from mastermerge.store import queue
from mastermerge.store.deliveries import DeliveryKind, DeliveryState, add_delivery
from mastermerge.store.handles import Role
from mastermerge.store.schema.catalogue import handles
from tests.authorities.records import authority, heading_of, linked_book, redirect
from tests.catalogues import Library, as_file, book, other_book, shelf
from tests.reading.deliveries import as_xml

DELIVERED = "100 1_ $aQuill, M.$0(DE-588)91$4aut"
AUTHORISED = "100 1_ $aQuill, Marian$d1931-2010$0(DE-588)1$4aut"
QUILL, RENAMED = authority(1, former=[91]), authority(1, "100 1_ $aFeather, Marian", former=[91])
TITLE = linked_book(1, "Quill, M.", 91, "996 __ $aLocal$0(DE-588)1")


def pieces(*records):
    return read_stream(io.BytesIO(as_file(records)), "test.mrc")


@pytest.mark.parametrize("order", [1, -1], ids=["titles first", "authority records first"])
def test_a_heading_follows_its_authority_record_whichever_came_first(library, order):
    for source, record in [("a", TITLE), ("gnd", QUILL)][::order]:
        library.load(source, record)
    assert (heading_of(library, "a:1"), library.clusters()) == (AUTHORISED, ["a:1"])
    shown = library.show("a:1")
    origins = dict(zip(dict.fromkeys(shown.record.fields), shown.origins, strict=True))
    assert origins["100", shown.record.first("100")] == ["a:1", "authority: gnd:1"]
    assert origins["996", shown.record.first("996")] == ["a:1"]
    assert shown.members[0].record.first("100") == TITLE.first("100")


def test_masters_follow_a_change_a_deletion_and_the_undo_of_each(library):
    library.load("a", TITLE, other_book(2))
    library.load("gnd", QUILL)
    id, other = library.id("a:1"), library.published()[2]
    assert library.load("gnd", RENAMED).changed == 1
    assert heading_of(library, "a:1") == "100 1_ $aFeather, Marian$0(DE-588)1$4aut"
    assert library.load("gnd", authority(1, None, status="d")).deleted == 1
    assert heading_of(library, "a:1") == DELIVERED
    for number, heading in ((4, "100 1_ $aFeather, Marian$0(DE-588)1$4aut"), (3, AUTHORISED), (2, DELIVERED)):
        library.undo_delivery(number)
        assert heading_of(library, "a:1") == heading
    assert (library.id("a:1"), library.published()[2]) == (id, other)


@pytest.mark.slow
def test_a_full_delivery_and_the_command_delete_take_authority_records_away(library):
    library.load("a", TITLE)
    library.load("gnd", QUILL, authority(2), authority(3))
    tally = library.load("gnd", authority(2), authority(3), full=True)
    assert (tally.deleted, tally.unchanged, tally.authorities, heading_of(library, "a:1")) == (1, 2, 2, DELIVERED)
    library.load("gnd", QUILL)
    assert show_authority(library.catalogue, "(DE-588)91").name == "gnd:1"
    with pytest.raises(NotFound):
        library.delete("(DE-588)91")
    library.delete("(DE-588)1")
    assert heading_of(library, "a:1") == DELIVERED
    assert export_members(library.catalogue, io.BytesIO(), "xml", since=0).deletions == 0


@pytest.mark.slow
@pytest.mark.parametrize("location", ["test.db"])
def test_a_deleted_record_with_a_redirect_still_leads_to_its_target(library):
    library.load("a", TITLE)
    library.load("gnd", authority(91, "100 1_ $aQuill, Mary"), authority(1))
    library.load("gnd", redirect(91, 1))
    assert heading_of(library, "a:1") == AUTHORISED
    assert show_authority(library.catalogue, "gnd:91").leads_to.name == "gnd:1"
    assert show_authority(library.catalogue, "https://d-nb.info/gnd/1").former_numbers == ["(DE-588)91"]


@pytest.mark.parametrize("location", ["test.db"])
def test_a_change_that_leaves_the_heading_alone_queues_no_title(library):
    library.load("gnd", QUILL)
    library.load("a", TITLE)
    library.deliver("gnd", authority(1, "100 1_ $aQuill, Marian$d1931-2010", "005 20240101000000.0", former=[91, 92]))
    with library.catalogue.database.read() as tx:
        assert [queue.count(tx, stage) for stage in queue.Stage] == [0] * len(queue.Stage)


@pytest.mark.parametrize("location", ["test.db"])
def test_a_store_without_authority_records_notes_no_links(library):
    library.load("a", TITLE)
    with library.catalogue.database.read() as tx:
        assert not tx.column(select(handles.c.record).where(handles.c.role == Role.HEADING))


@pytest.mark.slow
@pytest.mark.parametrize("earlier", [[], [QUILL]], ids=["the first authority record", "a change"])
def test_a_title_that_was_indexed_just_before_an_authority_record_came_follows_it(library, earlier):
    library.load("a", other_book(2))
    library.load("gnd", *earlier)
    catalogue = library.catalogue
    with Survey(catalogue, sender := sender_of(catalogue, "a"), full=False) as survey:
        survey.read(pieces(TITLE))
        library.load("gnd", RENAMED)
        with catalogue.database.write() as tx:
            number = add_delivery(tx, sender.number, DeliveryKind.UPDATE, DeliveryState.ARRIVING, "late", None)
        apply(catalogue, number, survey, force=False)
    library.load("b", linked_book(1, "Other, Name", 1))
    assert library.clusters() == ["a:1 b:1", "a:2"]
    assert "Feather" in heading_of(library, "a:1")


@pytest.mark.slow
@pytest.mark.parametrize("location", ["test.db"])
def test_two_numbers_that_lead_to_one_person_match_as_that_person(library):
    library.load("a", linked_book(1, "Lindqvist, Berit", 91))
    library.load("b", linked_book(1, "Okafor, Chidi", 92))
    ids = library.ids()
    assert library.clusters() == ["a:1", "b:1"]
    library.load("gnd", authority(1, former=[91, 92]))
    assert (library.clusters(), heading_of(library, "a:1"), heading_of(library, "a:1", "700")) == (
        ["a:1 b:1"],
        AUTHORISED,
        "",
    )
    explained = explain_pair(library.catalogue, "a:1", "b:1")
    assert (explained.verdict, str(explained.linked_names[0])) == (
        "merge",
        "a:1 100: Lindqvist, Berit (DE-588)91 leads to Quill, Marian, 1931-2010 (DE-588)1, by gnd:1",
    )
    library.undo_delivery(3)
    assert library.ids() == ids


@pytest.mark.slow
@pytest.mark.parametrize("location", ["test.db"])
def test_a_linked_name_still_matches_the_same_name_without_a_link(library):
    library.load("gnd", QUILL)
    library.load("a", linked_book(1, "Lindqvist, Berit", 1))
    library.load("b", book(1, author="Lindqvist, Berit"))
    assert library.clusters() == ["a:1 b:1"]


@pytest.mark.slow
def test_a_dry_run_counts_the_masters_that_would_follow(library):
    library.load("a", TITLE, other_book(2))
    (forecast,) = dry_run(library.catalogue, [Delivery("gnd", "test.mrc", pieces(QUILL))], PLAIN)
    assert (forecast.counts["authorities"], forecast.masters.changed) == (1, 1)
    assert (forecast.records[0].title, heading_of(library, "a:1")) == ("Quill, Marian, 1931-2010", DELIVERED)


@pytest.mark.slow
@pytest.mark.parametrize("earlier", [[], [authority(2)]], ids=["to be searched", "to follow"])
@pytest.mark.parametrize("location", ["test.db"])
def test_a_dry_run_does_not_hold_the_lock_for_many_titles(library, monkeypatch, earlier):
    monkeypatch.setattr("mastermerge.catalogue.deliveries.dry_run.MOST_REHEARSED", 2)
    library.load("gnd", *earlier)
    library.load("a", *shelf([1, 2, 3], "Letters", "700 1_ $aQuill, M.$0(DE-588)1"))
    (forecast,) = dry_run(library.catalogue, [Delivery("gnd", "test.mrc", pieces(QUILL))], PLAIN)
    assert (forecast.counts["new"], forecast.masters) == (1, None)


@pytest.mark.slow
def test_authority_records_that_would_overwrite_titles_are_held_and_can_be_undone(library):
    library.load("a", *shelf(range(1, 7)))
    ids, persons = library.ids(), [authority(number) for number in range(1, 7)]
    with pytest.raises(Refused, match="overwrite 6"):
        library.load("a", *persons)
    library.load("a", *persons, force=True)
    assert library.clusters() == []
    with pytest.raises(NotFound, match="is an authority record"):
        library.show("a:1")
    library.undo_delivery(3)
    assert library.ids() == ids
    assert not against_rebuild(library.catalogue)


@pytest.mark.slow
def test_the_report_of_a_source_says_what_its_authority_records_are(library):
    library.load("gnd", QUILL, authority(2, former=[91], name_only=True), redirect(3, 4), authority(5, "150 __ $aSalt"))
    report = source_report(library.catalogue, "gnd")
    assert vars(report.authorities) == {"records": 4, "persons": 3, "undifferentiated": 1, "redirected": 1}
    assert [(one.record_id, one.field) for one in report.faults] == [("1", "035 $z"), ("2", "035 $z"), ("3", "682 $0")]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(2))
def test_any_history_of_titles_authority_records_and_redirects_equals_a_rebuild(tmp_path, seed):
    draw = random.Random(seed)
    names = ["Lindqvist, Berit", "Okafor, Chidi", "Tanaka, Yumi", "Moreau, Luc"]

    def number():
        return draw.randint(1, 6)

    def person():
        former = draw.sample(range(1, 7), draw.choice([0, 0, 1, 2]))
        return authority(number(), f"100 1_ $a{draw.choice(names)}", former=former, name_only=draw.random() < 0.7)

    with Library(str(tmp_path / "test.db")) as library:
        steps = [
            lambda: library.deliver(draw.choice("ab"), linked_book(number(), draw.choice(names), number()), force=True),
            lambda: library.deliver(draw.choice(["gnd", "copy"]), person(), person(), force=True),
            lambda: library.deliver("gnd", redirect(number(), number()), force=True),
            lambda: library.deliver("gnd", authority(number(), None, status="d")),
            lambda: library.decide("redirect", f"gnd:{(one := number())}", f"gnd:{one % 6 + 1}"),
            lambda: library.undo(draw.randint(1, 3)),
            lambda: library.undo_delivery(draw.randint(1, 30)),
            library.catalogue.settle,
        ]
        for step in range(1, 61):
            with suppress(NotFound, Refused):
                draw.choices(steps, [4, 3, 1, 1, 3, 1, 1, 2])[0]()
            if step % 15 == 0:
                library.catalogue.settle()
                assert not against_rebuild(library.catalogue)


@pytest.mark.slow
@pytest.mark.parametrize("location", ["test.db"])
def test_a_harvested_authority_record_is_deleted_by_its_tombstone(library):
    library.load("a", TITLE)
    header = "<header{}><identifier>oai:names:abc</identifier></header>"
    items = (f"{header.format('')}<metadata>{as_xml(QUILL)}</metadata>", header.format(' status="deleted"'))
    for item, heading in zip(items, (AUTHORISED, DELIVERED), strict=True):
        page = f"<OAI-PMH><ListRecords><record>{item}</record></ListRecords></OAI-PMH>".encode()
        list(receive_all(library.catalogue, [Delivery("gnd", "harvest", read_stream(io.BytesIO(page), "page"))]))
        library.catalogue.settle()
        assert heading_of(library, "a:1") == heading
