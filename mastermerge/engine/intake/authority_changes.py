"""Keeping authority records and the titles that link to them in step, whichever is written first."""

from collections.abc import Collection, Mapping

from mastermerge.engine.intake.indexing import Indexed
from mastermerge.store import queue
from mastermerge.store.authorities import authorities_changed, put_authorities, queue_titles
from mastermerge.store.handles import unpack_handles
from mastermerge.store.schema.authorities import authorities
from mastermerge.store.transaction import Writing


def follow_authorities(
    tx: Writing, written: Mapping[int, Indexed], were_authorities: Collection[int], cause: int
) -> None:
    """Call this when records have been written, with their handles. `written` are the live ones, by number."""
    if as_of := authorities_changed(tx):
        # These titles were indexed before the last change of an authority record, which could not yet find them.
        behind = {n: one for n, one in written.items() if one.authorities_as_of != as_of and not one.is_authority}
        queue.enqueue(tx, queue.Stage.SCAN, {n: cause for n, one in behind.items() if not one.authorities_as_of})
        queue_titles(tx, [n for n, one in behind.items() if unpack_handles(one.handles).headings], cause)
    bodies = {number: one.body for number, one in written.items() if one.is_authority}
    if bodies or were_authorities:
        put_authorities(tx, {**dict.fromkeys(were_authorities), **bodies}, cause)
    if as_of:
        # A title may have taken the id of an authority record.
        tx.delete_among(authorities.c.record, written.keys() - bodies.keys())
