"""What authority records mean for indexing. A store that has never had one pays only for asking whether it has."""

from collections.abc import Sequence
from typing import NamedTuple

from mastermerge.authorities.authority import authority_of, is_authority
from mastermerge.authorities.headings import authorised_names, link_keys
from mastermerge.engine.context import Context
from mastermerge.marc.record import LEADER, Fields
from mastermerge.store.authorities import authorities_changed, leads_for
from mastermerge.store.packing import digests, pack
from mastermerge.store.transaction import Reading


class NamedFields(NamedTuple):
    fields: Fields
    source: str
    id: str


class LinkedTitles(NamedTuple):
    titles: Sequence[NamedFields]
    """With their linked names in the authorised form."""
    links: Sequence[list[int]]
    """For each title, the hashed numbers in its headings. Empty if the store has never had an authority record."""
    as_of: int
    """The revision in which the authority records had last changed."""


def with_authorised_names(tx: Reading, titles: Sequence[NamedFields]) -> LinkedTitles:
    """Call this before making the index set of a title. When the answer changes, the title is indexed again."""
    if not (as_of := authorities_changed(tx)):
        return LinkedTitles(titles, (), 0)
    links = [digests(link_keys(one.fields, one.source)) for one in titles]
    if leads := leads_for(tx, {key for own in links for key in own}):
        titles = [
            one._replace(fields=authorised_names(one.fields, one.source, leads)) if own else one
            for one, own in zip(titles, links, strict=True)
        ]
    return LinkedTitles(titles, links, as_of)


class PackedAuthority(NamedTuple):
    body: bytes
    hashed_keys: list[int]


def packed_authorities(context: Context, named: Sequence[NamedFields]) -> dict[int, PackedAuthority]:
    """The authority records among these, by their places."""
    found = {
        place: authority_of(fields, source, id, context.rules.source(source).priority)
        for place, (fields, source, id) in enumerate(named)
        if is_authority(fields[LEADER][0])
    }
    return {place: PackedAuthority(pack(one), digests(one.keys)) for place, one in found.items()}
