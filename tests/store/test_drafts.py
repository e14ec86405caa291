"""Batches that are written side by side."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from functools import partial
from typing import NamedTuple

import pytest
from sqlalchemy import select

from mastermerge.store import drafts, leases, queue
from mastermerge.store.drafts import write_as_draft
from mastermerge.store.lock_holders import WRITE_LOCK, postgresql_holder
from mastermerge.store.queue import Stage
from mastermerge.store.schema.catalogue import causes
from mastermerge.store.upgrade import open_database
from tests.service.servers import running_pgbouncer, wait_for
from tests.store.open_drafts import opening_drafts
from tests.store.test_postgresql import execute

pytestmark = pytest.mark.servers


class Given(NamedTuple):
    revision: int
    stamp: int
    masters: list[int]


@pytest.fixture(scope="module")
def store(postgresql):
    with closing(open_database(postgresql.new_database(), create=True)) as database:
        yield database


@pytest.fixture
def database(store):
    execute(store.location, "DELETE FROM causes; DELETE FROM queue; UPDATE state SET last_master = 0, merges = 0")
    return store


@pytest.fixture
def open_draft(database, monkeypatch):
    with opening_drafts(monkeypatch) as open_draft:
        yield open_draft


def note(text, tx, reserved=2, used=2):
    tx.reserve(master=reserved)
    tx.cause(text)
    tx.state["merges"] += 1
    return Given(tx.revision, tx.stamp, [tx.next_number("master") for _ in range(used)])


def draft(database, text, **numbers):
    return write_as_draft(database, partial(note, text, **numbers))


def notes(database):
    with database.read() as tx:
        return tx.column(select(causes.c.text).order_by(causes.c.revision))


def state(database):
    with database.read() as tx:
        return tx.state


def wait_until_it_waits_for_its_turn(database):
    asking = "SELECT 1 FROM pg_stat_activity WHERE query LIKE 'SELECT pg_try_advisory_xact_lock_shared%'"
    wait_for(lambda: execute(database.location, asking), "the draft to wait for its turn")


def test_open_drafts_hold_no_write_lock_and_show_nothing(database, open_draft):
    before = state(database)
    open_draft(draft, database, "first"), open_draft(draft, database, "second")
    with database.connect() as connection:
        assert postgresql_holder(connection, WRITE_LOCK) is None
    assert (notes(database), state(database)) == ([], before)


def test_drafts_commit_in_the_order_of_their_numbers(database, open_draft):
    first, second = open_draft(draft, database, "first"), open_draft(draft, database, "second")
    second.may_commit.set()
    wait_until_it_waits_for_its_turn(database)
    assert notes(database) == []
    earlier, later = first.commit(), second.commit()
    assert (earlier.masters, later.masters) == ([1, 2], [3, 4])
    assert (later.revision, later.stamp > earlier.stamp) == (earlier.revision + 1, True)
    now = state(database)
    assert (now["revision"], now["stamp"], now["last_master"], now["merges"]) == (later.revision, later.stamp, 4, 2)


def test_they_do_so_behind_pgbouncer_too(database, postgresql, monkeypatch):
    with (
        running_pgbouncer(postgresql=postgresql) as bouncer,
        closing(open_database(bouncer.before(database.location))) as pooled,
        opening_drafts(monkeypatch) as open_draft,
    ):
        first, second = open_draft(draft, pooled, "first"), open_draft(draft, pooled, "second")
        second.may_commit.set()
        assert (first.commit().masters, second.commit().masters) == ([1, 2], [3, 4])
        assert execute(database.location, "SELECT 1 FROM pg_locks WHERE locktype = 'advisory'") == []


def test_a_harvester_may_not_resume_after_an_open_draft(database, open_draft):
    first, second = open_draft(draft, database, "first"), open_draft(draft, database, "second")
    with_both_open = database.horizon(wait=False)
    earlier, with_one_open = first.commit(), database.horizon(wait=False)
    assert with_both_open < earlier.stamp == with_one_open < second.commit().stamp < database.horizon()


def test_numbers_that_a_lone_draft_has_not_used_are_not_lost(database):
    assert [draft(database, "any", reserved=100).masters for _ in range(2)] == [[1, 2], [3, 4]]


def test_a_draft_never_uses_a_number_that_it_has_not_reserved(database, open_draft):
    with ThreadPoolExecutor() as threads:
        first = open_draft(draft, database, "first")
        greedy = threads.submit(draft, database, "greedy", reserved=1, used=3)
        wait_for(lambda: execute(database.location, "SELECT 1 FROM pg_locks WHERE NOT granted"), "it to want the lock")
        assert (first.commit().masters, greedy.result(timeout=120).masters) == ([1, 2], [3, 4, 5])


def test_a_draft_that_is_overtaken_gets_new_numbers(database, open_draft, monkeypatch):
    slow = open_draft(draft, database, "slow")
    monkeypatch.setattr(drafts, "wait_for_turn", lambda *_: None)
    assert (draft(database, "quick").masters, slow.commit().masters) == ([3, 4], [5, 6])
    assert (notes(database), state(database)["merges"]) == (["quick", "slow"], 2)


def test_a_draft_that_fails_holds_up_nobody(database, open_draft):
    def failing(tx):
        note("failing", tx)
        tx.assume(lambda: 1 / 0)

    first, second = open_draft(write_as_draft, database, failing), open_draft(draft, database, "second")
    with pytest.raises(ZeroDivisionError):
        first.commit()
    assert (second.commit().masters, notes(database)) == ([3, 4], ["second"])


def test_another_writer_waits_for_the_open_drafts_and_sees_them(database, open_draft):
    def write():
        with database.write() as tx:
            return note("plain", tx)

    with ThreadPoolExecutor() as threads:
        first = open_draft(draft, database, "draft")
        plain = threads.submit(write)
        wait_for(lambda: execute(database.location, "SELECT 1 FROM pg_locks WHERE NOT granted"), "the writer to wait")
        assert (first.commit().masters, plain.result(timeout=120).masters) == ([1, 2], [3, 4])


def test_a_draft_that_needs_a_row_of_one_behind_it_goes_to_the_end_of_the_line(database, open_draft):
    behind, rewound = [], []

    def second(tx):
        queue.enqueue(tx, Stage.BUILD, {7: tx.cause("second")})

    def first(tx):
        cause = tx.cause("first")
        if not behind:
            behind.append(open_draft(write_as_draft, database, second))
            behind[0].may_commit.set()
        queue.enqueue(tx, Stage.BUILD, {7: cause})

    write_as_draft(database, first, rewind=lambda: rewound.append(True))
    assert (notes(database), bool(rewound)) == (["second", "first"], True)


def test_a_change_to_the_state_that_a_draft_cannot_publish_is_made_under_the_lock(database):
    write_as_draft(database, lambda tx: tx.state.update(last_work=77))
    assert state(database)["last_work"] == 77


def test_a_lease_waits_for_no_draft_and_passes_over_its_items(database, open_draft):
    with database.write() as tx:
        queue.enqueue(tx, Stage.BUILD, dict.fromkeys(range(1, 5), 1))
    open_draft(write_as_draft, database, lambda tx: queue.dequeue(tx, Stage.BUILD, [1, 2], tx.revision))
    assert leases.take(database, Stage.BUILD, 10, 60).items == [3, 4]
