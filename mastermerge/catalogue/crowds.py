"""The crowds of a catalogue: records that share a key, and are too many to be compared each with each."""

from dataclasses import dataclass

from sqlalchemy import func, select

from mastermerge.catalogue.lookup import KnownRecord, known_records
from mastermerge.rules import Rules
from mastermerge.store.links import IndexSets
from mastermerge.store.packing import digest
from mastermerge.store.schema.big_groups import partners
from mastermerge.store.schema.catalogue import links, records
from mastermerge.store.transaction import Reading


@dataclass
class Crowd:
    key: str
    text: str
    records: int
    masters: int
    example: str


def largest_crowds(tx: Reading, rules: Rules, most: int) -> list[Crowd]:
    query = select(partners.c.key).where(partners.c.crowded).group_by(partners.c.key)
    keys = tx.column(query.order_by(func.count().desc(), partners.c.key).limit(most))
    return [_crowd(tx, rules, key) for key in keys]


def records_in_crowds(tx: Reading) -> int:
    crowded = select(partners.c.description).where(partners.c.crowded)
    return int(tx.scalar(select(func.count()).where(records.c.description.in_(crowded))))


def crowd_between(tx: Reading, rules: Rules, a: KnownRecord, b: KnownRecord) -> Crowd | None:
    """The crowd in which two records were not compared. Ask only about two that would merge, or need review."""
    older, newer = sorted((a.index_set or 0, b.index_set or 0))
    if older == newer or tx.first(select(links.c.score).where(links.c.newer == newer, links.c.older == older)):
        return None
    query = select(partners.c.key).where(partners.c.crowded, partners.c.description.in_((older, newer)))
    key = tx.scalar(query.group_by(partners.c.key).having(func.count() == 2).order_by(partners.c.key))
    return None if key is None else _crowd(tx, rules, key)


def key_text(tx: Reading, rules: Rules, key: int, index_set: int) -> tuple[str, str]:
    """Only a key's hash is stored, so its name and text are made again from an index set that has it."""
    texts = rules.keys(IndexSets(tx, [index_set])[index_set])
    by_hash = {digest(f"{name}:{text}".encode()): (name, text) for name, text in texts}
    return by_hash.get(key, ("(of earlier rules)", ""))


def _crowd(tx: Reading, rules: Rules, key: int) -> Crowd:
    counts = select(func.count(), func.count(records.c.master.distinct()), func.min(records.c.id))
    members = (partners.c.key == key, partners.c.crowded, records.c.description == partners.c.description)
    size, masters, first = tx.first(counts.where(*members))
    example = known_records(tx, [first])[first]
    return Crowd(*key_text(tx, rules, key, example.index_set or 0), size, masters, example.name)
