"""All that is drawn from a record for matching, packed for the store."""

from collections.abc import Sequence

from msgspec import Struct

from mastermerge.engine.context import Context
from mastermerge.engine.intake.linked_headings import NamedFields as NamedFields
from mastermerge.engine.intake.linked_headings import packed_authorities, with_authorised_names
from mastermerge.marc.record_numbers import handles
from mastermerge.store.handles import pack_authority_handles, pack_handles, with_headings
from mastermerge.store.packing import Keys, digest, pack_named

HANDFUL = 250
"""Each step takes this many records before the next step begins, so that its code and tables stay in the cache."""


class Indexed(Struct):
    """A record's index set, keys and handles, packed."""

    digest: int
    """Of the index set and the profile."""
    body: bytes
    keys: bytes
    handles: bytes
    is_authority: bool = False
    """Then the body is no index set, but what the store keeps of an authority record."""
    authorities_as_of: int = 0
    """If the authority records have changed since this revision, the title's linked names may be out of date."""


def index_records(context: Context, named: Sequence[NamedFields]) -> list[Indexed]:
    authorities = packed_authorities(context, named)
    with context.database.read() as tx:
        linked = with_authorised_names(tx, [one for place, one in enumerate(named) if place not in authorities])
    indexed = _index_titles(context, linked.titles)
    for one, links in zip(indexed, linked.links, strict=False):
        one.handles, one.authorities_as_of = with_headings(one.handles, links), linked.as_of
    for place, (body, numbers) in authorities.items():
        indexed.insert(place, Indexed(digest(body), body, b"", pack_authority_handles(numbers), is_authority=True))
    return indexed


def _index_titles(context: Context, named: Sequence[NamedFields]) -> list[Indexed]:
    rules = context.rules
    index_sets = rules.describe_all(named)
    all_keys = [_packed_keys(rules.keys(index_set)) for index_set in index_sets]
    numbers = [handles(one.fields, one.source, one.id) for one in named]
    work_keys = [set(rules.work_keys.keys(one.fields)) for one in named]
    all_handles = list(map(pack_handles, numbers, work_keys))
    salt = context.profile_fingerprint
    return [
        Indexed(digest(body) ^ salt, body, keys, own)
        for body, keys, own in zip(map(pack_named, index_sets), all_keys, all_handles, strict=True)
    ]


def content_salt(context: Context, source: str, encoding: str | None) -> bytes:
    """This goes into a record's digest, so that the same bytes count as a change when the rules have changed."""
    return f"{context.fingerprint(source)} {encoding or ''} ".encode()


def _packed_keys(texts: list[tuple[str, str]]) -> bytes:
    keys: Keys = {}
    for name, text in texts:
        keys.setdefault(name, []).append(digest(f"{name}:{text}".encode()))
    return pack_named(keys)
