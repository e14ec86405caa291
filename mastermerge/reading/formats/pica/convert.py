"""Converts a PICA+ record to MARC 21, by concordance.yaml."""

from collections import defaultdict
from collections.abc import Sequence

from mastermerge.errors import UnreadableRecord
from mastermerge.marc.record import Record, Subfield
from mastermerge.reading.formats.concordance import ConcordanceRow
from mastermerge.reading.formats.conversion import Conversion, every, first, isbn_field
from mastermerge.reading.formats.pica import coded_data, links, titles
from mastermerge.reading.formats.pica.authority_records import authority_to_marc21
from mastermerge.reading.formats.pica.expansions import CODES, CONCORDANCE, authority_numbers, sortable, with_link_apart
from mastermerge.reading.formats.pica.fields import PicaField
from mastermerge.reading.formats.pica.headings import add_foreign_subject, add_name, add_subject
from mastermerge.reading.formats.pica.holdings import add_holdings
from mastermerge.reading.formats.pica.titles import FieldsByTag, parts_of
from mastermerge.reading.formats.rows import Repairs

_GATHERED = {
    tag: {own: ConcordanceRow.written_as(f"{tag} __ {steps}") for own, steps in CODES[table].items()}
    for tag, table in (("300", "extent"), ("533", "reproduction"))
}
_READ_TOGETHER = coded_data.TAGS | titles.TAGS | {own for rows in _GATHERED.values() for own in rows}


def to_marc21(fields: Sequence[PicaField], repairs: Repairs) -> Record:
    own, other_script = _by_script([with_link_apart(field) for field in fields if field.tag.startswith("0")])
    if len(own.get("003@", ())) > 1:
        raise UnreadableRecord("it has several PPNs, so records have run together")
    if "003@" not in own and "002@" not in own:
        raise UnreadableRecord("it has neither a PPN nor a type of record, so it is only a part of a PICA record")
    if coded_data.kind_of(own)[0] == "T":
        return authority_to_marc21(own, repairs)
    kind = coded_data.kind_of(own)
    to = _TitleLevel(own, kind).converted()
    if other_script:
        to.add_other_script(_TitleLevel(other_script, kind).converted())
    coded_data.add_coded_data(own, to)
    add_holdings([field for field in fields if not field.tag.startswith("0")], to)
    return to.record(coded_data.leader(own), repairs)


def _by_script(fields: Sequence[PicaField]) -> tuple[FieldsByTag, FieldsByTag]:
    """$T pairs two fields, and $U names the script of each. The Latin one leads."""
    latin = {(field.tag, first(field.parts, "T")) for field in fields if first(field.parts, "U") == "Latn"}
    own: dict[str, list[PicaField]] = defaultdict(list)
    other: dict[str, list[PicaField]] = defaultdict(list)
    for field in fields:
        is_other = (
            latin and first(field.parts, "U") not in ("", "Latn") and (field.tag, first(field.parts, "T")) in latin
        )
        (other if is_other else own)[field.tag].append(field)
    return dict(own), dict(other)


class _TitleLevel:
    def __init__(self, fields: FieldsByTag, kind: str) -> None:
        self._fields = fields
        self._kind = kind
        self._to = Conversion()

    def converted(self) -> Conversion:
        to = self._to
        # The names come first, because the titles' tags and indicators depend on a main entry.
        for tag in sorted(self._fields.keys() - _READ_TOGETHER, key=lambda tag: (tag[:3] not in ("028", "029"), tag)):
            for field in self._fields[tag]:
                row = CONCORDANCE.fields.get(f"{tag}/{field.occurrence:02}") or CONCORDANCE.fields.get(tag)
                is_converted = self._add(field, row) if row else tag == "031A" and "039B" in self._fields
                if field.parts and not is_converted:
                    to.unconverted.add(tag)
        self._add_title()
        if "033A" not in self._fields:
            to.add("264", " 1", [("c", coded_data.date_statement(self._fields))])
        for tag, rows in _GATHERED.items():
            to.add(
                tag, "  ", [part for own, row in rows.items() for part in row.subfields(parts_of(self._fields, own))]
            )
        return to

    def _add_title(self) -> None:
        is_dependent = self._kind[1] in "fv"
        title = titles.title_statement(self._fields, is_dependent)
        self._to.add("245", "10" if self._to.has_main_entry else "00", title)
        own = parts_of(self._fields, "021A")
        if first(own, "9"):
            links.add_set(PicaField("021A", 0, own), parts_of(self._fields, "021B"), self._to)
        elif first(own, "a") and not is_dependent:
            self._to.add("490", "0 ", titles.series_statement(parts_of(self._fields, "036C")))

    def _add(self, field: PicaField, row: ConcordanceRow) -> bool:
        to, parts = self._to, field.parts
        match field.tag:
            case "004A" | "004D":
                return self._add_isbns(parts, "a" if field.tag == "004A" else "z")
            case "006L" | "006X" | "007G" | "007H" | "007I":
                return to.add("035", "  ", [("a", _system_number(field))])
            case "006V" | "044N" | "045T" | "045V" if _has_another_meaning(field):
                return False
            case "022A" if row.tag == "240" and not to.has_main_entry:
                return to.add("130", "0 ", row.subfields(_sortable(parts)))
            case "033A":
                is_first = field is self._fields["033A"][0]
                date = coded_data.date_statement(self._fields) if is_first else ""
                imprint = [("a" if code == "p" else "b", sortable(value)) for code, value in parts if code in "pn"]
                return to.add("264", " 1", [*imprint, ("c", date)])
            case "036D":
                return links.add_set(field, parts_of(self._fields, "036C"), to)
            case "036E" | "036G":
                return to.add("490", "1 " if self._beside(field, "036F") else "0 ", titles.series_statement(parts))
            case "036F":
                return links.add_series(field, self._beside(field, "036E"), to)
            case "037C":
                note = ", ".join([sortable(text) for text in every(parts, "ba")])
                coded = [(own, first(parts, code)) for code, own in zip("defg", "bcdg", strict=True)]
                return to.add("502", "  ", [("a", note), *coded])
            case "041A" | "044K" | "044L":
                return add_subject(field, to)
            case "044A" | "044C":
                return add_foreign_subject(field, row, to)
        if field.tag.startswith(("028", "029")):
            return add_name(field, row, to)
        if field.tag.startswith("039"):
            place = links.place_in_host(parts_of(self._fields, "031A")) if field.tag == "039B" else ""
            return links.add_link(field, row, place, to)
        if row.tag in ("655", "084") and first(parts, "8") and not first(parts, "a"):
            # A class number's expansion goes on with its caption.
            parts = [("a", first(parts, "8").partition(" " if field.tag == "045Q" else ":")[0]), *parts]
        found = row.subfields(_sortable(parts) if row.tag[0] in "27" else parts)
        if found and row.tag == "655":
            found += authority_numbers(parts)
        return to.add(row.tag, row.indicators, found)

    def _add_isbns(self, parts: Sequence[Subfield], code: str) -> bool:
        """Older records have the ISBN of 10 digits in $0, and that of 13 in $A. $f has the binding and the price."""
        qualifiers, terms = every(parts, "gc"), first(parts, "f").lstrip(": ")
        if not any(map(str.isdigit, terms)):
            qualifiers, terms = [*qualifiers, terms], ""
        numbers = every(parts, "0A") or [""]
        added = [self._to.add("020", "  ", isbn_field(number, qualifiers, terms, code)) for number in numbers]
        return any(added)

    def _beside(self, field: PicaField, tag: str) -> list[Subfield]:
        return next((other.parts for other in self._fields.get(tag, ()) if other.occurrence == field.occurrence), [])


def _has_another_meaning(field: PicaField) -> bool:
    """The DNB and the ZDB use some of K10plus's tags for other data."""
    match field.tag:
        case "006V":
            return " " not in first(field.parts, "0")
        case "044N":
            return bool(first(field.parts, "b"))
    return not first(field.parts, "9i")


def _sortable(parts: Sequence[Subfield]) -> list[Subfield]:
    return [(code, sortable(value)) for code, value in parts]


def _system_number(field: PicaField) -> str:
    number, agency = first(field.parts, "0"), first(field.parts, "ica")
    if field.tag == "007I":
        agency = "OCoLC" if first(field.parts, "S") == "o" else ""
    elif field.tag in ("007G", "007H", "006L"):
        # The German networks know a record by the network that first catalogued it, and its number there.
        return f"(DE-599){agency}{number}" if number and agency else number
    return f"({agency}){number}" if number and agency else number
