"""The line in which drafts commit, and the numbers that each has reserved.

Others cannot see a draft's rows, but they can see its locks. So a draft shows each number that it has reserved as an
advisory lock: the counter is in the key's first 12 bits, and the number in the rest. These locks end with the
transaction. A draft that dies leaves nothing behind but, at most, a gap in the numbers.
"""

import struct
import time
from collections.abc import Mapping
from typing import Any, NamedTuple

from sqlalchemy import Connection, text

from mastermerge.store.lock_holders import Waiting, postgresql_holder
from mastermerge.store.transaction import Reading

_COUNTERS = ("revision", "stamp", "last_record", "last_description", "last_master", "last_work")
_TAGS = {counter: tag for tag, counter in enumerate(_COUNTERS, 0x6D0)}
_BITS_OF_A_NUMBER = 52
_SHORTEST_PAUSE, _LONGEST_PAUSE = 0.002, 0.1
_LOOKS_IN_A_LEASE = 5

# Keys in two parts are apart from the keys of all our other locks.
_OTHERS_KEYS = text("""
    SELECT DISTINCT classid::bigint << 32 | objid::bigint FROM pg_locks
    WHERE locktype = 'advisory' AND objsubid = 2 AND pid <> pg_backend_pid()
        AND database = (SELECT oid FROM pg_database WHERE datname = current_database())
""")


class Place(NamedTuple):
    state: dict[str, Any]
    """The draft's revision and stamp, and the counters as they are before its first numbers."""
    ahead: list[int]
    """The revisions of the drafts that commit before it."""


def take_place(connection: Connection, counts: Mapping[str, int], now: int) -> Place:
    """`counts` says how many numbers to reserve of each counter."""
    while True:
        # In this order, a draft that commits meanwhile is seen in one of the two.
        reserved = _reserved_by_others(connection)
        state = Reading(connection).state
        state |= {counter: max([state[counter], *reserved[counter]]) for counter in _COUNTERS}
        state |= {"revision": state["revision"] + 1, "stamp": max(now, state["stamp"] + 1)}
        highest = {"stamp": state["stamp"]} | {counter: state[counter] + count for counter, count in counts.items()}
        shown = [f"pg_advisory_xact_lock_shared({_in_two_parts(_key(*one))})" for one in highest.items()]
        # The revision comes last, so whoever sees it sees the numbers too. Only one draft can get it.
        claim = f"pg_try_advisory_xact_lock({_in_two_parts(_key('revision', state['revision']))})"
        if connection.exec_driver_sql(f"SELECT {', '.join(shown)}, {claim}").one()[-1]:
            return Place(state, sorted(reserved["revision"]))


def wait_for_turn(connection: Connection, place: Place, silence: float) -> None:
    """Return when each draft ahead has committed or is gone.

    This asks again and again. To wait inside PostgreSQL would be a deadlock if a draft ahead needs one of our rows.
    """
    waiting = Waiting("the store's write lock")
    for revision in place.ahead:
        key = _key("revision", revision)
        began = looked = time.monotonic()
        while not connection.exec_driver_sql(f"SELECT pg_try_advisory_xact_lock_shared({_in_two_parts(key)})").scalar():
            if time.monotonic() - looked > silence / _LOOKS_IN_A_LEASE:
                looked = time.monotonic()
                connection.exec_driver_sql("SELECT pg_stat_clear_snapshot()")
                if holder := postgresql_holder(connection, key, in_two_parts=True):
                    waiting.tell(holder)
                    waiting.end_if_silent(connection, holder, silence)
            time.sleep(min(_SHORTEST_PAUSE + (time.monotonic() - began) / 30, _LONGEST_PAUSE))


def _reserved_by_others(connection: Connection) -> dict[str, list[int]]:
    keys = [divmod(key, 1 << _BITS_OF_A_NUMBER) for key in connection.execute(_OTHERS_KEYS).scalars()]
    return {counter: [number for tag, number in keys if tag == own] for counter, own in _TAGS.items()}


def _key(counter: str, number: int) -> int:
    return _TAGS[counter] << _BITS_OF_A_NUMBER | number


def _in_two_parts(key: int) -> str:
    return ", ".join(f"'{part}'::int" for part in struct.unpack(">ii", key.to_bytes(8, "big")))
