"""On PostgreSQL, a batch does not see those that are written beside it. These are the ways that could go wrong."""

import io
from concurrent.futures import ThreadPoolExecutor

import pytest
from sqlalchemy import func, select

from mastermerge.catalogue.deliveries import load
from mastermerge.catalogue.remerge.differences import against_rebuild
from mastermerge.engine.intake.delivery import begin_intake
from mastermerge.engine.intake.entries import prepare_entries
from mastermerge.engine.stages import runner
from mastermerge.reading.files import read_stream
from mastermerge.search.index import backlog, update_index
from mastermerge.store import queue
from mastermerge.store.packing import pack_claims
from mastermerge.store.queue import Stage
from mastermerge.store.schema.catalogue import descriptions, masters
from tests.catalogues import Library, as_file, book, deletion, holding, other_book, shelf
from tests.engine.test_stages import AFTER_INDEXING, advance_to, prepared
from tests.service.servers import wait_for
from tests.store.open_drafts import opening_drafts
from tests.store.test_postgresql import execute

pytestmark = pytest.mark.servers


@pytest.fixture
def library(postgresql):
    with Library(postgresql.new_database()) as library:
        yield library


@pytest.fixture
def open_draft(library, monkeypatch):
    with opening_drafts(monkeypatch) as open_draft:
        yield open_draft


def batch(library, source, *records):
    """Begins a delivery, and returns the function that stores these records of it."""
    context = library.catalogue.context
    with context.database.write() as tx:
        intake = begin_intake(context, tx, source, "test.mrc")
    pieces = list(read_stream(io.BytesIO(as_file(records)), "test.mrc"))
    entries = prepare_entries(context, intake.sender, pieces)

    def store():
        intake.store(pieces, entries)
        return intake.tally

    return store


def commit(library, stage, result):
    runner.commit(library.catalogue.context, stage, result)


def prepare(library, stage, *items):
    return runner.prepare(library.catalogue.context, stage, items)


def test_duplicates_that_arrive_at_the_same_moment_find_each_other(library, open_draft):
    first, second = map(open_draft, [batch(library, "a", book(1)), batch(library, "b", book(1, pages=313))])
    second.may_commit.set()
    library.catalogue.settle()
    first.commit(), second.commit()
    library.catalogue.settle()
    assert library.clusters() == ["a:1 b:1"]


def test_equal_index_sets_that_arrive_at_the_same_moment_are_shared(library, open_draft):
    first, second = map(open_draft, [batch(library, "a", book(1)), batch(library, "b", book(1), other_book(2))])
    assert (first.commit().new, second.commit().new) == (1, 2)
    with library.catalogue.database.read() as tx:
        assert tx.scalar(select(func.count()).select_from(descriptions)) == 2


def test_two_deliveries_from_one_source_see_each_other(library, open_draft):
    adding, deleting = batch(library, "a", book(1), other_book(2)), batch(library, "a", deletion(1))
    with ThreadPoolExecutor() as threads:
        first = open_draft(adding)
        second = threads.submit(deleting)
        wait_for(lambda: execute(library.location, "SELECT 1 FROM pg_locks WHERE NOT granted"), "the second to wait")
        assert (first.commit().new, second.result(timeout=120).deleted) == (2, 1)


def test_a_batch_that_is_written_again_is_counted_once_and_can_be_undone(library, monkeypatch):
    monkeypatch.setattr(load, "_BATCH_RECORDS", 3)
    one, two, three, four = shelf([1, 2, 3, 4])
    received = library.deliver("a", one, two, holding("h", 1, "QA1"), three, other_book(1), four)
    tally = received.tally
    assert (tally.read, tally.new, tally.changed, tally.repeated_ids, tally.holdings) == (6, 4, 1, 1, 1)
    library.undo_delivery(received.number)
    assert library.clusters() == []


@pytest.mark.parametrize("stage", AFTER_INDEXING)
def test_two_workers_can_write_the_same_batch_at_once(library, open_draft, stage):
    library.deliver("a", book(1), book(2, pages=313), other_book(3))
    advance_to(library, stage)
    result = prepared(library, stage)
    with ThreadPoolExecutor() as threads:
        first = open_draft(commit, library, stage, result)
        second = threads.submit(commit, library, stage, result)
        waiting = "SELECT 1 FROM pg_stat_activity WHERE wait_event_type = 'Lock' OR query ~ '^SELECT pg_try\\w*shared'"
        wait_for(lambda: execute(library.location, waiting), "the second to wait")
        first.commit(), second.result(timeout=120)
    library.catalogue.settle()
    assert (library.clusters(), sorted(library.published())) == (["a:1 a:2", "a:3"], [1, 2])
    assert not against_rebuild(library.catalogue)


def test_a_volume_that_is_built_while_its_parent_is_being_clustered_follows_it(library, open_draft):
    library.deliver("a", other_book("volume", "773 0_ $tSalt roads$w(a)set"), book("set"))
    advance_to(library, Stage.CLUSTER)
    commit(library, Stage.CLUSTER, prepare(library, Stage.CLUSTER, 1))
    relating = open_draft(commit, library, Stage.RELATE, prepared(library, Stage.RELATE))
    clustering = open_draft(commit, library, Stage.CLUSTER, prepared(library, Stage.CLUSTER))
    relating.commit()
    without_parent = prepared(library, Stage.BUILD)
    clustering.commit()
    commit(library, Stage.BUILD, without_parent)
    library.catalogue.settle()
    assert library.show("a:volume").record.values("773", "w")[0] == f"(mastermerge){library.id('a:set')}"


def test_the_search_index_does_not_wait_for_a_load(library, open_draft):
    library.load("a", book(1))
    update_index(library.catalogue)
    library.load("b", other_book(1))
    loading = open_draft(batch(library, "c", book(1)))
    with ThreadPoolExecutor() as threads:
        try:
            threads.submit(update_index, library.catalogue).result(timeout=60)
        finally:
            loading.commit()
    with library.catalogue.database.read() as tx:
        assert backlog(tx, library.catalogue.rules).masters == 0


def test_a_work_id_that_two_masters_claim_returns_to_only_one(library, open_draft):
    library.load("a", book(1), other_book(2))
    with library.catalogue.database.write() as tx:
        tx.execute(masters.update().values(work=None, work_claims=pack_claims({1: 0}, None)))
        queue.enqueue(tx, Stage.RELATE, dict.fromkeys([1, 2], tx.cause("test")))
    both = [open_draft(commit, library, Stage.RELATE, prepare(library, Stage.RELATE, master)) for master in (1, 2)]
    for draft in both:
        draft.commit()
    library.catalogue.settle()
    assert (library.show("a:1").work_id, library.show("a:2").work_id) == ("W000000001", "W000000003")
