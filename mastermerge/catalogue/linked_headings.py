"""Saying what authority records have done to the headings of titles."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import product

from mastermerge.authorities.authority import heading_parts
from mastermerge.authorities.headings import NAME_TAGS, authorised_names, link_keys, linked_headings
from mastermerge.authorities.leads import Leads
from mastermerge.marc.brief import heading_text
from mastermerge.marc.record import LEADER, Record, values
from mastermerge.store.authorities import authorities_changed, leads_for
from mastermerge.store.packing import digests
from mastermerge.store.transaction import Reading

AUTHORITY_ORIGIN = "authority: "
"""Among the origins of a field, this stands before the name of an authority record."""


@dataclass
class LinkedName:
    """A name in a title that matching reads in the form of its authority record."""

    record: str
    tag: str
    name: str
    link: str
    """These two are as delivered."""
    authority: str
    authorised_name: str
    number: str

    def __str__(self) -> str:
        delivered, authorised = f"{self.name} {self.link}", f"{self.authorised_name} {self.number}"
        return f"{self.record} {self.tag}: {delivered.strip()} leads to {authorised.strip()}, by {self.authority}"


def leads_of_title(tx: Reading, record: Record, source: str) -> Leads:
    return leads_for(tx, digests(link_keys(record.by_tag(), source)) if authorities_changed(tx) else ())


def as_matched(record: Record, source: str, leads: Leads) -> Record:
    """A title as its index set is made from it."""
    if not leads:
        return record
    fields = authorised_names(record.by_tag(), source, leads)
    return Record(record.leader, [(tag, one) for tag, own in fields.items() if tag != LEADER for one in own])


def linked_names(name: str, record: Record, source: str, leads: Leads) -> list[LinkedName]:
    return [
        LinkedName(
            record=name,
            tag=one.tag,
            name=heading_text(heading_parts(one.tag, one.delivered)),
            link=one.link,
            authority=one.record.name,
            authorised_name=heading_text(one.record.heading),
            number=one.record.numbers[0],
        )
        for one in linked_headings(record, source, leads)
        if one.tag in NAME_TAGS
    ]


def with_authorities(
    master: Record, origins: Sequence[list[str]], members: Mapping[str, Record], leads: Leads
) -> list[list[str]]:
    """Add to each field's origins the authority record that its heading follows. `members` are as delivered."""
    # A second 1XX becomes a 7XX, so only the end of the tag counts.
    givers = {
        (name, one.tag[1:], number): AUTHORITY_ORIGIN + one.record.name
        for name, record in members.items()
        for one in linked_headings(record, name.partition(":")[0], leads)
        for number in values(one.authorised, "01")
    }

    def givers_of(tag: str, content: str, own: list[str]) -> list[str]:
        return sorted({givers[key] for key in product(own, [tag[1:]], values(content, "01")) if key in givers})

    return [own + givers_of(*field, own) for field, own in zip(master.fields, origins, strict=False)]
