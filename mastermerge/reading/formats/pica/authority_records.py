"""Converts a PICA+ authority record to MARC 21: its numbers, its headings, and what has become of it."""

from collections.abc import Sequence
from typing import NamedTuple

from mastermerge.marc.record import Record, Subfield
from mastermerge.reading.formats.conversion import Conversion, every, first
from mastermerge.reading.formats.pica import coded_data
from mastermerge.reading.formats.pica.expansions import CODES, authority_numbers, sortable
from mastermerge.reading.formats.pica.headings import body_name, personal_name
from mastermerge.reading.formats.pica.titles import FieldsByTag, parts_of
from mastermerge.reading.formats.rows import Repairs

_READ = frozenset({"001A", "001B", "001E", "002@", "003@", "003D", "003U", "006Y", "007K", "007N", "008@"})
_REDIRECT, _SPLIT = "039I", "039G"
_CREATORS = ("aut1", "kom1", "kue1")


class _ConvertedHeading(NamedTuple):
    end_of_tag: str
    indicators: str
    parts: list[Subfield]


def authority_to_marc21(fields: FieldsByTag, repairs: Repairs) -> Record:
    kind, to = coded_data.kind_of(fields)[1], Conversion()
    coded_data.add_id_and_time(fields, to)
    _add_numbers(fields, to)
    to.add("075", "  ", [("b", kind.strip()), ("2", "gndgen")])
    read = {*_READ, _REDIRECT, _SPLIT}
    for stem in ("028", "029", "030", "022", "041", "065"):
        if f"{stem}A" in fields:
            for level, tag in (("1", f"{stem}A"), ("4", f"{stem}@")):
                for field in fields.get(tag, ()):
                    end, indicators, parts = _heading(stem, field.parts, fields)
                    to.add(level + end, indicators, parts)
            read |= {f"{stem}A", f"{stem}@", "060R"}
            break
    for tag, what in ((_REDIRECT, "Umlenkung"), (_SPLIT, "Aufspaltung")):
        if parts := parts_of(fields, tag):
            numbers = [*authority_numbers(parts), *(("0", f"(PPN){ppn}") for ppn in every(parts, "9"))]
            to.add("682", "  ", [("i", what), *dict.fromkeys(numbers)])
    # Unlike a title, an authority record counts the non-filing characters in the second indicator.
    to.fields = [(tag, f" {text[0]}{text[2:]}" if tag in ("130", "430") else text) for tag, text in to.fields]
    to.unconverted |= fields.keys() - read
    is_ended = "001E" in fields or first(parts_of(fields, "008@"), "a") in CODES["endings"]
    return to.record(f"00000{'d' if is_ended else 'n'}{'w' if kind == 'k' else 'z'}  a2200000n  4500", repairs)


def _add_numbers(fields: FieldsByTag, to: Conversion) -> None:
    for tag, code in (("007K", "a"), ("007N", "z")):
        for field in fields.get(tag, ()):
            file, number = first(field.parts, "aS"), first(field.parts, "0")
            if file and number:
                to.add("035", "  ", [(code, f"({CODES['authority_files'].get(file, file)}){number}")])
    for tag, code in (("003@", "a"), ("003D", "z")):
        for ppn in (ppn for field in fields.get(tag, ()) for ppn in every(field.parts, "0")):
            to.add("035", "  ", [(code, f"(PPN){ppn}")])
    if addresses := [part for part in parts_of(fields, "003U") if part[0] in "az"]:
        to.add("024", "7 ", [*addresses, ("2", "uri")])
    for field in fields.get("006Y", ()):
        to.add("024", "7 ", [("a", first(field.parts, "0")), ("2", first(field.parts, "S"))])


def _heading(stem: str, parts: Sequence[Subfield], fields: FieldsByTag) -> _ConvertedHeading:
    match stem:
        case "028":
            indicator, name = personal_name([*parts, ("h", _dates_of_life(fields))])
            return _ConvertedHeading("00", f"{indicator} ", name)
        case "029" | "030":
            indicator, name = body_name(parts, is_meeting=stem == "030")
            return _ConvertedHeading("11" if stem == "030" else "10", f"{indicator} ", name)
        case "022":
            return _work([(code, sortable(text)) for code, text in parts if code in "afgmnoprsx"], fields)
    term = [(code, sortable(text)) for code, text in parts if code in "agxz"]
    return _ConvertedHeading("50" if stem == "041" else "51", "  ", term)


def _work(title: list[Subfield], fields: FieldsByTag) -> _ConvertedHeading:
    """MARC 21 enters a work under its first creator."""
    for stem in ("028", "029", "030"):
        for field in fields.get(f"{stem}R", ()):
            if first(field.parts, "4") in _CREATORS:
                end, indicators, name = _heading(stem, field.parts, {})
                if name:
                    return _ConvertedHeading(
                        end, indicators, [*name, *(("t" if code == "a" else code, text) for code, text in title)]
                    )
    return _ConvertedHeading("30", "0 ", title)


def _dates_of_life(fields: FieldsByTag) -> str:
    parts = next((field.parts for field in fields.get("060R", ()) if first(field.parts, "4") == "datl"), [])
    born, died = first(parts, "a"), first(parts, "b")
    return f"{born}-{died}" if born or died else first(parts, "cd")
