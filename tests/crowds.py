"""Crowds of records that share a key and that no divider parts."""

from random import Random

from sqlalchemy import select

from mastermerge.store.schema.catalogue import links, records, sources
from tests.catalogues import book
from tests.records import fixed, record

SERIAL, ARTICLE, PICTURE = (f"00000n{kind} a2200000 i 4500" for kind in ("as", "ab", "km"))


def with_crowds_of(size, extends="default"):
    return {"profile": {"extends": extends, "clustering": {"crowd": size}}}


def word(number):
    dice = Random(number)
    return "".join(dice.choice("bdglmnprst") + dice.choice("aeou") for _ in range(5)).title()


def serial(id, *more):
    subtitle = ("", " :$ba journal of coastal history", " :$bjournal of coastal history and folklore")[id % 3]
    publisher = ("Harbour Press", "Harbour Press for the Coastal Society", "The Harbour Press Ltd.")[id // 3 % 3]
    lines = [f"035 __ $a(OCoLC){1000 + id}", f"245 00 $aTidewater review{subtitle}.", f"260 __ $aYork :$b{publisher}"]
    return record(f"001 {id}", fixed("1952"), *lines, *more, leader=SERIAL)


def column(id, journal=None, *more):
    lines = ["245 00 $aNotes and news from the regions.", "300 __ $ap. 3-4", *more]
    return record(f"001 {id}", fixed("1998"), *lines, f"773 0_ $t{word(journal or id)}$gp. 3-4", leader=ARTICLE)


def photograph(id, number=None):
    lines = [f"035 __ $a(OCoLC){1000 + (number or id)}", "245 00 $a[Photograph]"]
    return record(f"001 {id}", fixed("1925"), *lines, leader=PICTURE)


def untitled(id, number=None, *more):
    lines = [f"024 7_ $a10.5555/item{number or id}$2doi", "245 00 $aUntitled", "260 __ $aYork :$bOpen Archive,$c2019."]
    return record(f"001 {id}", fixed("2019"), *lines, *more)


def popular(id, *more, **changes):
    """One book, with an OCLC number of its own in each library, and with small differences."""
    dice = Random(id)
    facts = {
        "title": "The salt roads of the north" + dice.choice(["", " :$ba history"]),
        "author": dice.choice(["Quill, Marian", "Quill, M."]),
        "publisher": dice.choice(["Harbour", "Harbour Press"]),
    }
    return book(id, f"035 __ $a(OCoLC){1000 + id}", *more, **facts | changes)


def linked_pairs(library):
    """Every stored verdict, by the names of the records."""
    with library.catalogue.database.read() as tx:
        query = select(records.c.description, sources.c.name, records.c.control_number)
        held = tx.rows(query.where(records.c.source == sources.c.id))
        first = {number: f"{source}:{id}" for number, source, id in sorted(held, key=lambda row: row[1:], reverse=True)}
        return {
            (frozenset((first[row.newer], first[row.older])), bool(row.merges))
            for row in tx.rows(select(links).where(links.c.newer != links.c.older))
        }
