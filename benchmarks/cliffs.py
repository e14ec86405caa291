"""Crowds of records that no divider parts. Ten times as many may cost twelve times as much."""

import random
from collections.abc import Callable, Iterator
from typing import NamedTuple

from benchmarks.bench import Bench
from benchmarks.inputs import Inputs, cached, write_sources
from benchmarks.measuring import mastermerge
from mastermerge.marc.record import DELIMITER, Record

SIZES = (2000, 20_000)
_LIBRARIES = 20


class Described(NamedTuple):
    edition: int
    """Records with the same number here are duplicates."""
    material: str
    """Leader/06-07."""
    year: int
    fields: list[str]


def _word(dice: random.Random) -> str:
    return "".join(dice.choice("bdglmnprst") + dice.choice("aeou") for _ in range(5)).title()


def _serial(number: int, dice: random.Random) -> Described:
    subtitle = dice.choice(["", " :$ba journal of coastal history", " :$bjournal of coastal history and folklore"])
    publisher = dice.choice(["Harbour Press", "Harbour Press for the Coastal Society", "The Harbour Press Ltd."])
    fields = [f"035   $a(OCoLC){1000 + number}", f"245 00$aTidewater review{subtitle}.", f"260   $aYork :$b{publisher}"]
    return Described(0, "as", 1952, fields)


def _column(number: int, dice: random.Random) -> Described:
    host = f"773 0 $t{_word(dice)} {_word(dice)}$gp. 3-4"
    return Described(number, "ab", 1998, ["245 00$aNotes and news from the regions.", "300   $ap. 3-4", host])


def _photograph(number: int, _: random.Random) -> Described:
    """One in ten is the duplicate of another."""
    number -= number % 10 == 9
    return Described(number, "km", 1925, [f"035   $a(OCoLC){1000 + number}", "245 00$a[Photograph]"])


def _untitled(number: int, dice: random.Random) -> Described:
    number -= number % 10 == 9
    fields = [f"024 7 $a10.5555/item{number}$2doi", "245 00$aUntitled", "260   $aYork :$bOpen Archive,$c2019."]
    return Described(number, "am", 2019, [*fields, f"300   $c{dice.randrange(22, 25)} cm"])


def _popular_book(number: int, dice: random.Random) -> Described:
    """Two editions, of which hardly two records are alike."""
    edition = number % 2
    fields = [
        *[f"020   $a{('9780306406157', '9781861972712')[edition]}"] * (dice.random() < 0.8),
        f"035   $a(OCoLC){1000 + number}",
        f"100 1 $a{dice.choice(['Quill, Marian', 'Quill, M.', 'Quill, Marian Ruth'])}",
        f"245 10$aThe salt roads{dice.choice(['', ' :$ba history', ' :$ba history of trade'])} /$cby {_word(dice)}.",
        f"250   $a{('2nd', '3rd')[edition]} ed.",
        f"260   $a{dice.choice(['York', 'York ;$aBoston'])} :$b{dice.choice(['Harbour', 'Harbour Press'])},$c2004.",
        f"300   $a{dice.choice(['', 'xii, '])}312 p. ;$c{dice.randrange(23, 26)} cm.",
        *["776 08$iOnline version:$w(OCoLC)7"] * (dice.random() < 0.3),
    ]
    return Described(edition, "am", 2004, fields)


KINDS: dict[str, Callable[[int, random.Random], Described]] = {
    "one serial": _serial,
    "one column in different journals": _column,
    "[Photograph]": _photograph,
    "Untitled": _untitled,
    "two editions of a popular book": _popular_book,
}


def crowd(kind: str, size: int) -> Inputs:
    dice = random.Random(1)
    described = [KINDS[kind](number, dice) for number in range(size)]

    def records() -> Iterator[tuple[str, Record]]:
        for number, one in enumerate(described):
            fields = [("001", str(number)), ("008", f"040101s{one.year}    enk{' ' * 17}eng d")]
            fields += [(line[:3], line[4:].replace("$", DELIMITER)) for line in one.fields]
            yield f"library{number % _LIBRARIES}", Record(f"00000n{one.material} a2200000 i 4500", fields)

    return cached(f"{KINDS[kind].__name__[1:]}-{size}", size, lambda folder: write_sources(folder, records()))


def cliffs(bench: Bench) -> None:
    for kind in KINDS:
        seconds = []
        for inputs in (crowd(kind, size) for size in SIZES):
            run = mastermerge("merge", *inputs.files, "-o", bench.folder / "masters.xml")
            seconds.append(bench.tell("merge", inputs, run).seconds)
        bench.result(f"{kind}, {SIZES[1]:,} records", seconds[1] / seconds[0], 12, f"times the cost of {SIZES[0]:,}")
