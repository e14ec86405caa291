"""Authority records as they are stored, and queueing the titles that must follow when one changes.

An authority record has a row in `records`, so deliveries treat it as any other. It has no index set and no master.
Titles' links are noted among their handles only once the store has had an authority record.
"""

from collections.abc import Collection, Iterable, Mapping
from typing import NamedTuple

from msgspec import msgpack
from sqlalchemy import exists, func, select

from mastermerge.authorities.authority import Authority
from mastermerge.authorities.leads import Leads
from mastermerge.store import queue
from mastermerge.store.decisions import DecisionKind, Ruling, rulings_on
from mastermerge.store.handles import Role
from mastermerge.store.packing import digest, digests
from mastermerge.store.schema.authorities import authorities
from mastermerge.store.schema.catalogue import handles, records
from mastermerge.store.transaction import Reading, Row, Writing

NO_INDEX_SET = -1
"""A live authority record has this in the place of its index set. That of a deleted record is null."""
IS_AUTHORITY = records.c.description == NO_INDEX_SET
IS_TITLE = records.c.description > 0
"""The SQL conditions for the live records of each kind."""
WAS_AUTHORITY = exists().where(authorities.c.record == records.c.id)
"""It holds for a deleted one too."""
TITLES_INDEX_SET = func.nullif(records.c.description, NO_INDEX_SET)

_BATCH = 50_000

unpack_authority = msgpack.Decoder(Authority).decode


class _AuthorityRow(Row, frozen=True):
    record: int
    body: bytes


class _RelatedAuthorities(NamedTuple):
    """Authority records with all that share a number or a redirect with them. Both are by record number."""

    records: dict[int, Authority]
    redirects: dict[int, int]


def authorities_changed(tx: Reading) -> int:
    """The revision in which an authority record or a person's redirect last changed. 0 if there has never been one."""
    return int(tx.state["authorities_changed"])


def stored_authorities(tx: Reading, numbers: Collection[int]) -> dict[int, Authority]:
    """The live ones among these records."""
    query = _AuthorityRow.select(authorities).where(tx.among(authorities.c.record, sorted(numbers)))
    return {row.record: unpack_authority(row.body) for row in tx.fetch(query) if row.body} if numbers else {}


def has_authorities(tx: Reading, numbers: Collection[int]) -> bool:
    """Whether any of these is an authority record, live or deleted."""
    return tx.first(select(authorities.c.record).where(tx.among(authorities.c.record, numbers)).limit(1)) is not None


def leads_for(tx: Reading, hashed_keys: Collection[int]) -> Leads:
    """It answers for these numbers."""
    return Leads(*_related(tx, hashed_keys))


def records_behind(tx: Reading, hashed_keys: Collection[int]) -> set[int]:
    """The authority records on which the leads of these numbers depend."""
    found, redirects = _related(tx, hashed_keys)
    return {*found, *redirects, *redirects.values()}


def with_handle(tx: Reading, role: Role, hashed_keys: Collection[int]) -> set[int]:
    """The authority records that mention one of the numbers, or the titles that link to one."""
    query = select(handles.c.record).where(handles.c.role == role, tx.among(handles.c.handle, sorted(hashed_keys)))
    return set(tx.column(query)) if hashed_keys else set()


def in_use(tx: Reading, role: Role, hashed_keys: Collection[int]) -> set[int]:
    """Those of the numbers that some record has in this role."""
    query = select(handles.c.handle).where(handles.c.role == role, tx.among(handles.c.handle, sorted(hashed_keys)))
    return set(tx.column(query.distinct())) if hashed_keys else set()


def put_authorities(tx: Writing, packed: Mapping[int, bytes | None], cause: int) -> None:
    """By record number; None for one that is gone. Their rows and handles must be written already."""
    tx.require_lock()  # Drafts take it that the authority records stay as they are.
    old = stored_authorities(tx, packed)
    new = {number: unpack_authority(body) for number, body in packed.items() if body}
    changed = {number for number in packed if old.get(number) != new.get(number)}
    if not changed:
        return
    if not authorities_changed(tx):
        _queue_all_titles(tx, cause)
    tx.state["authorities_changed"] = tx.revision
    tx.upsert(authorities, [_AuthorityRow(number, packed[number] or b"") for number in sorted(changed)])
    old = {number: one for number, one in old.items() if number in changed}
    after = _related(tx, _hashed_keys(old.values()), changed)
    before = {number: one for number, one in after.records.items() if number not in changed} | old
    queue_titles(tx, _led_elsewhere(tx, _RelatedAuthorities(before, after.redirects), after), cause)


def follow_decision(tx: Writing, ruling: Ruling, cause: int) -> None:
    """Call this when a decision comes into force or ends. If it redirects a person, the linked titles follow."""
    if ruling.kind is DecisionKind.REDIRECT and ruling.second and stored_authorities(tx, ruling.records):
        tx.state["authorities_changed"] = tx.revision
        queue_titles(tx, titles_of_redirect(tx, ruling.first, ruling.second), cause)


def titles_of_redirect(tx: Reading, source: int, target: int) -> set[int]:
    """The titles for which this redirect makes a difference, whether it is in force or not."""
    found, redirects = _related(tx, (), [source, target])
    without = {one: other for one, other in redirects.items() if (one, other) != (source, target)}
    return _led_elsewhere(
        tx, _RelatedAuthorities(found, without), _RelatedAuthorities(found, without | {source: target})
    )


def queue_titles(tx: Writing, titles: Iterable[int], cause: int) -> None:
    queue.enqueue(tx, queue.Stage.DESCRIBE, dict.fromkeys(titles, cause))


def _queue_all_titles(tx: Writing, cause: int) -> None:
    """Until now, nobody has looked for their links."""
    query, after = select(records.c.id, records.c.description).order_by(records.c.id).limit(_BATCH), 0
    while rows := tx.mapping(query.where(records.c.id > after)):
        titles = [number for number, index_set in rows.items() if index_set and index_set != NO_INDEX_SET]
        queue.enqueue(tx, queue.Stage.SCAN, dict.fromkeys(titles, cause))
        after = max(rows)


def _led_elsewhere(tx: Reading, before: _RelatedAuthorities, after: _RelatedAuthorities) -> set[int]:
    """The titles with a link that has come to lead to another number or form."""
    mentioned = {key for side in (before, after) for one in side.records.values() for key in one.keys}
    keys = {digest(key.encode()): key for key in mentioned}
    if not (linked := in_use(tx, Role.HEADING, keys)):
        return set()
    old, new = Leads(*before), Leads(*after)
    return with_handle(tx, Role.HEADING, [one for one in linked if old.of(keys[one]) != new.of(keys[one])])


def _related(tx: Reading, hashed_keys: Collection[int], numbers: Collection[int] = ()) -> _RelatedAuthorities:
    found: dict[int, Authority] = {}
    rulings: set[Ruling] = set()
    asked, visited = set(hashed_keys), set[int]()
    frontier = with_handle(tx, Role.AUTHORITY, asked).union(numbers)
    while frontier:
        visited |= frontier
        found |= (added := stored_authorities(tx, frontier))
        rulings.update(one for one in rulings_on(tx, frontier) if one.kind is DecisionKind.REDIRECT)
        further = _hashed_keys(added.values()) - asked
        asked |= further
        frontier = with_handle(tx, Role.AUTHORITY, further).union(*[one.records for one in rulings]) - visited
    return _RelatedAuthorities(found, {one.first: one.records[1] for one in sorted(rulings)})


def _hashed_keys(found: Iterable[Authority]) -> set[int]:
    return set(digests({key for one in found for key in one.keys}))
