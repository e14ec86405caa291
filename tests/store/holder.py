"""A program that takes a lock, says so, and goes on to store a cause when it is given a line."""

import sys

from mastermerge.errors import StoreError
from mastermerge.store import database as module
from mastermerge.store.bulk import BulkWriter
from mastermerge.store.drafts import write_as_draft
from mastermerge.store.locks import exclusive
from mastermerge.store.schema.catalogue import causes


def pause():
    print("holding", flush=True)
    sys.stdin.readline()


def store_and_pause(tx):
    tx.cause("stale")
    pause()


def pause_while_storing(tx):
    def rows():
        pause()
        yield 99, 0, "stale"

    BulkWriter(tx.connection, causes, ["revision", "at", "text"]).insert(rows())


def between_statements(database):
    with database.write() as tx:
        store_and_pause(tx)


def within_a_statement(database):
    with database.write() as tx:
        pause_while_storing(tx)


def in_a_draft(database):
    write_as_draft(database, store_and_pause)


def within_a_statement_of_a_draft(database):
    write_as_draft(database, lambda tx: tx.cause("stale") and pause_while_storing(tx))


def before_its_draft_is_in_line(database):
    write_as_draft(database, pause_while_storing)


def in_a_job(database):
    with exclusive(database, "job"):
        pause()
        with database.write() as tx:
            tx.cause("stale")


if __name__ == "__main__":
    store = module.Database(sys.argv[1])
    store.lease_seconds = module.LEAST_SILENCE_SECONDS = float(sys.argv[3])
    try:
        globals()[sys.argv[2]](store)
    except StoreError as error:
        sys.exit(f"StoreError: {error}")
