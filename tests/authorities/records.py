"""Authority records for tests, and titles that link to them."""

from mastermerge.authorities.authority import authority_of
from mastermerge.authorities.leads import Leads
from mastermerge.marc.field_text import field_text
from tests.catalogues import book
from tests.records import record


def authority(number, heading="100 1_ $aQuill, Marian$d1931-2010", *more, status="n", name_only=False, former=()):
    """Its id is its number in the GND."""
    lines = [
        f"001 {number}",
        f"008 040101n||azznnaabn           | a{'b' if name_only else 'a'}a    |c",
        f"035 __ $a(DE-588){number}",
        *(f"035 __ $z(DE-588){old}" for old in former),
        heading,
        *more,
    ]
    return record(*sorted(filter(None, lines), key=lambda line: line[:3]), leader=f"00000{status}z  a2200000n  4500")


def redirect(number, target, *more, status="d"):
    return authority(number, "100 1_ $aGone, Name", f"682 __ $iUmlenkung$0(DE-588){target}", *more, status=status)


def linked_book(id, name, number, *more, **changes):
    return book(id, f"100 1_ $a{name}$0(DE-588){number}$4aut", *more, author=None, **changes)


def leads_of(*records, redirects=None):
    """Each record is of the source gnd, or is a pair of a source and a record. `redirects` go by their places."""
    pairs = [one if isinstance(one, tuple) else ("gnd", one) for one in records]
    found = [authority_of(one.by_tag(), source, one.first("001")) for source, one in pairs]
    return Leads(dict(enumerate(found)), redirects or {})


def heading_of(library, name, tag="100"):
    return " | ".join(field_text(field) for field in library.show(name).record.fields if field[0] == tag)


PICA_PERSON = """\
001B $01250:18-08-11$t16:43:25.000
002@ $0Tp1
003@ $0100000029
003U $ahttp://d-nb.info/gnd/123456789
006Y $Sisni$00000 0001 2345 6789
007K $agnd$0123456789
007N $apnd$0987654321$vzg
028@ $dJürgen$aSteinke
028A $dJörg$cvom$aStein
050G $bFährmann
060R $a1950$4datl"""
