"""PICA's type of record, dates and codes as the leader, 005, 007, 008, 040, 041 and 044."""

import re

from mastermerge.reading.formats.conversion import Conversion, every, first, fixed_field
from mastermerge.reading.formats.country_codes import marc_country
from mastermerge.reading.formats.pica.expansions import CODES
from mastermerge.reading.formats.pica.titles import FieldsByTag, parts_of

TAGS = frozenset({"001A", "001B", "001E", "002@", "003@", "010@", "010E", "011@", "018@", "019@"})

_DAY = re.compile(r".*:([0-3][0-9])-([01][0-9])-([0-9]{2})")


def kind_of(fields: FieldsByTag) -> str:
    """002@: the material, the level, and the status."""
    return first(parts_of(fields, "002@"), "0").ljust(3)


def leader(fields: FieldsByTag) -> str:
    kind = kind_of(fields)
    level = CODES["levels"].get(kind[1], "m-").replace("-", " ")
    status = "d" if "001E" in fields else "n"
    # Status a is that of an order, and c that of an announcement.
    encoding_level = {"a": "5", "c": "8"}.get(kind[2], " ")
    return f"00000{status}{_type(fields)}{level[0]} a2200000{encoding_level}c{level[1]}4500"


def _type(fields: FieldsByTag) -> str:
    material = CODES["materials"].get(kind_of(fields)[0], "a")
    content = CODES["content_types"].get(first(parts_of(fields, "002C"), "b"))
    if material == "t":
        return {"c": "d", "e": "f"}.get(content or "", "t")
    if material == "m" and not content and kind_of(fields)[1] in "bd":
        return "a"
    return material if material == "o" else content or material


def add_id_and_time(fields: FieldsByTag, to: Conversion) -> None:
    changed = parts_of(fields, "001B")
    to.put("001", first(parts_of(fields, "003@"), "0"))
    if day := _day(first(changed, "0")):
        time = re.sub("[^0-9]", "", first(changed, "t")).ljust(6, "0")[:6]
        to.put("005", f"{'19' if day >= '70' else '20'}{day}{time}.0")


def add_coded_data(fields: FieldsByTag, to: Conversion) -> None:
    kind = kind_of(fields)
    add_id_and_time(fields, to)
    to.put("007", {"O": "cr " + "|" * 11, "E": "hu " + "|" * 10}.get(kind[0], ""))
    languages = [(CODES["languages"].get(code, ""), value) for code, value in parts_of(fields, "010@")]
    languages = [(code, value) for code, value in languages if code and re.fullmatch("[a-z]{3}", value)]
    countries = every(parts_of(fields, "019@"), "a")
    details = {}
    if kind[1] in "bd":
        frequency = CODES["frequencies"].get(first(parts_of(fields, "018@"), "a"), "|")
        details = {18: frequency, 21: "m" if kind[1] == "d" else "p"}
    fixed = fixed_field(
        entered=_day(first(parts_of(fields, "001A"), "0")),
        dates=_dates(fields, kind),
        # A country follows its continent: XA-DE.
        country=marc_country("".join("".join(countries[:1]).split("-")[1:2])),
        type=_type(fields),
        form=CODES["forms"].get(kind[0], " "),
        language=first(languages, "a"),
        details=details,
    )
    to.put("008", fixed)
    rules = parts_of(fields, "010E")
    to.add("040", "  ", [("b", first(rules, "b") or "ger"), ("e", first(rules, "e"))])
    if len(languages) > 1:
        to.add("041", "1 " if first(languages, "h") else "0 ", languages)
    to.add("044", "  ", [("c", code) for code in countries])


def _day(stamp: str) -> str:
    """YYMMDD, from a library's number and a day: 2000:06-11-86."""
    found = _DAY.fullmatch(stamp)
    return found[3] + found[2] + found[1] if found else ""


def _dates(fields: FieldsByTag, kind: str) -> str:
    years = parts_of(fields, "011@")
    start, end, original = (re.sub("[^0-9]", "u", first(years, code)[:4].ljust(4)) for code in "abr")
    if kind[1] in "bd":
        return f"d{start}{end}" if first(years, "b") else f"c{start}9999"
    if start == "uuuu":
        return "nuuuuuuuu"
    if first(years, "b") and end != start:
        return f"m{start}{end}"
    if kind[1] in "cE" and not first(years, "b"):
        return f"m{start}9999"
    return f"r{start}{original}" if first(years, "r") else f"s{start}    "


def date_statement(fields: FieldsByTag) -> str:
    years, is_open = parts_of(fields, "011@"), kind_of(fields)[1] in "bcdE"
    start, end = first(years, "a"), first(years, "b")
    span = f"{start}-{end}" if start and start != end and (end or is_open) else start
    return first(years, "n") or span
