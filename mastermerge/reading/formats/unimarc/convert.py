"""Converts a UNIMARC record to MARC 21, by concordance.yaml."""

import re
from collections.abc import Sequence

from mastermerge.marc.record import Record, Subfield, is_control
from mastermerge.reading.faults import ForeignRecord
from mastermerge.reading.formats.concordance import ConcordanceRow, extend
from mastermerge.reading.formats.conversion import Conversion, every, first, isbn_field
from mastermerge.reading.formats.crosswalk import Draft
from mastermerge.reading.formats.rows import Repairs
from mastermerge.reading.formats.unimarc import coded_data
from mastermerge.reading.formats.unimarc.fields import CODES, CONCORDANCE, UnimarcField, agency_of, data_fields
from mastermerge.reading.formats.unimarc.headings import add_name, add_subject, with_roles_gathered
from mastermerge.reading.formats.unimarc.links import add_link, standard_subfields, title_of

_OCLC_NUMBER = re.compile(r"\(?OCoLC\)? ?(\w+)", re.IGNORECASE)
# Leader/09 has no meaning in UNIMARC.
_NO_REPAIRS = ("Leader/09 wrongly said MARC-8", "Leader/09 wrongly said Unicode")


def to_marc21(record: Record, repairs: Repairs) -> Record:
    if record.leader[6] in "xyz":
        raise ForeignRecord("UNIMARC authority records")
    if record.first("004") is not None and record.first("200") is None:
        raise ForeignRecord("UNIMARC holdings records", "give the items in field 995 of their titles")
    repairs[:] = [repair for repair in repairs if repair not in _NO_REPAIRS]
    own, other_script = _by_script(data_fields(record))
    to = _Converter(record, own).converted()
    if other_script:
        to.add_other_script(_Converter(record, other_script).converted())
    _add_control_and_local_fields(record, to)
    coded_data.add_coded_data(record, to)
    return to.record(coded_data.leader(record), repairs)


def _by_script(fields: Sequence[UnimarcField]) -> tuple[list[UnimarcField], list[UnimarcField]]:
    """Fields with one tag and one $6 say the same in several scripts. The Latin one (ba), or the first, leads."""
    groups: dict[tuple[str, str], list[UnimarcField]] = {}
    for field in fields:
        if field.tag >= "200" and (link := first(field.parts, "6")):
            groups.setdefault((field.tag, link[:3]), []).append(field)
    others = [
        field
        for group in groups.values()
        for field in sorted(group, key=lambda field: not first(field.parts, "7").startswith("ba"))[1:]
    ]
    apart = set(map(id, others))
    return [field for field in fields if id(field) not in apart], others


def _is_local(tag: str) -> bool:
    """Both formats leave these to each library."""
    return tag.startswith(("9", "09"))


def _add_control_and_local_fields(record: Record, to: Conversion) -> None:
    for tag, content in record.fields:
        if tag in ("003", "009") and content.startswith("http"):
            to.add("856", "42", [("3", "Catalogue record"), ("u", content.strip())])
        elif tag in ("001", "003", "005", "009"):
            to.put(tag, content)
        elif is_control(tag):
            to.unconverted.add(tag)
        elif _is_local(tag) and not _is_item(tag, "\x1f5" in content):
            to.put(tag, content)
    # Other records of the BnF point to this one by its first eight digits.
    if found := re.match("FRBNF([0-9]{8})", record.first("001") or ""):
        to.add("035", "  ", [("a", f"(FrPBN){found[1]}")])


def _is_item(tag: str, names_a_library: bool) -> bool:
    return tag == "995" or (tag == "930" and names_a_library)


class _Converter:
    def __init__(self, record: Record, fields: Sequence[UnimarcField]) -> None:
        self._record = record
        self._fields = with_roles_gathered(fields)
        self._agency = agency_of(record)
        self._is_serial = record.leader[7] in "si"
        self._to = Conversion()

    def converted(self) -> Conversion:
        # The names come first, because the titles' tags and indicators depend on a main entry.
        for field in sorted(self._fields, key=lambda field: not field.tag.startswith("7")):
            is_kept = _is_local(field.tag) and not _is_item(field.tag, bool(first(field.parts, "5")))
            if field.tag in coded_data.TAGS or is_kept or not field.parts:
                continue
            row = CONCORDANCE.fields.get(field.tag)
            if not (row and self._add(field, row)):
                self._to.unconverted.add(field.tag)
        return self._to

    def _add(self, field: UnimarcField, row: ConcordanceRow) -> bool:
        to, parts = self._to, field.parts
        match field.tag:
            case "010":
                number = isbn_field(first(parts, "a"), every(parts, "b"), first(parts, "d"))
                return to.add("020", "  ", [*number, *(isbn_field(old, (), "", "z")[0] for old in every(parts, "z"))])
            case "017" if not first(parts, "2"):
                return to.add("024", "8 ", row.subfields(parts))
            case "035":
                return to.add("035", "  ", [(code, _system_number(text)) for code, text in parts if code in "az"])
            case "071":
                return to.add(
                    "028", CODES["publisher_numbers"].get(field.indicators[0], "5") + "2", row.subfields(parts)
                )
            case "200":
                return self._add_title(field)
            case "205":
                return to.add("250", "  ", _edition(parts))
            case "210" if any(other.tag == "214" and other.parts == parts for other in self._fields):
                return True  # The BnF gives the imprint twice, for systems that lack 214.
            case "214":
                function = CODES["imprint_functions"].get(field.indicators[1], "1")
                return to.add("264", " " + function, row.subfields(parts))
            case "225":
                is_traced = not self._is_serial and self._record.first("410") is not None
                return to.add("490", "1 " if is_traced else "0 ", _series(parts))
            case "326" if field is not self._current_frequency():
                return to.add("321", "  ", row.subfields(parts))
            case "500":
                return self._add_uniform_title(row.subfields(parts))
            case "930":
                located = [part for part in parts if part[0] != "d" or len(part[1]) > 1]
                return to.add("852", "  ", [("a", first(parts, "5").partition(":")[0]), *row.subfields(located)])
            case "995":
                return to.add("852", "  ", _item(parts, row))
        if field.tag.startswith("4"):
            return add_link(field, row, self._agency, self._is_serial, to)
        if field.tag.startswith("6") and row.tag.startswith("6") and row.tag != "653":
            return add_subject(field, row, self._agency, to)
        if field.tag.startswith("7") and not row.steps:
            return add_name(field, row, self._agency, to)
        return to.add_by(row, parts)

    def _current_frequency(self) -> UnimarcField:
        """The first whose dates are open, or else the first."""
        frequencies = [field for field in self._fields if field.tag == "326" and field.parts]
        return min(frequencies, key=lambda field: first(field.parts, "b")[-1:].isdigit())

    def _add_title(self, field: UnimarcField) -> bool:
        parts = _title(field.parts)
        if coded_data.has_dependent_title(self._record):
            parts = self._under_the_title_of_its_set(parts)
        if self._to.has("245"):
            return self._to.add("246", "3 ", [part for part in parts if part[0] in "abnp"])
        languages = [code.strip(" .") for code in self._record.values("101", "a")]
        article = Draft(languages=languages).non_filing(first(parts, "a"))
        return self._to.add("245", ("1" if self._to.has_main_entry else "0") + article, parts)

    def _under_the_title_of_its_set(self, parts: list[Subfield]) -> list[Subfield]:
        link = next((standard_subfields(field) for field in self._fields if field.tag == "461"), [])
        own, volume, title = first(parts, "a"), first(link, "v"), title_of(link, "thi")
        if not title or own.casefold() == title.casefold():
            return parts
        is_number = re.fullmatch(r"\W*(?:\w+\.? ?)?(?:[0-9]+|\b[IVXLC]+)\W*", own) is not None
        designation = [("n", own)] if is_number else [("n", volume), ("p", own)]
        return [("a", title), *designation, *(part for part in parts if part[0] != "a")]

    def _add_uniform_title(self, parts: list[Subfield]) -> bool:
        to = self._to
        if to.has("130", "240") or len(self._record.all("500")) > 1:
            return to.add("730", "0 ", parts)
        return to.add("240", "10", parts) if to.has_main_entry else to.add("130", "0 ", parts)


def _system_number(text: str) -> str:
    found = _OCLC_NUMBER.fullmatch(text)
    return f"(OCoLC){found[1]}" if found else text


def _title(parts: Sequence[Subfield]) -> list[Subfield]:
    """MARC 21 has one $b and one $c. All that follows a statement of responsibility stays in $c."""
    title: list[Subfield] = []
    for code, value in parts:
        last = title[-1][0] if title else ""
        mark = {"a": " ; ", "c": ". ", "d": " = ", "e": " : ", "f": " / ", "g": " ; ", "h": ". ", "i": ", "}.get(code)
        if code == "b" and not first(title, "h"):
            medium, _, rest = value.lstrip("[").partition("]")
            title.append(("h", f"[{medium}]"))
            if rest := rest.strip(" /:"):
                title.append(("b", rest))
        elif code == "v":
            title.append(("n", value))
        elif mark is None:
            continue
        elif code == "a" and not first(title, "a"):
            title.insert(0, ("a", value))
        elif code in "fg" or (first(title, "c") and code not in "hi"):
            extend(title, "c", " ; " if code == "f" and last == "c" else mark, value)
        elif code in "hi":
            title.append(("n" if code == "h" else "p", value))
        elif code == "e" and last == "p":
            extend(title, "p", mark, value)
        elif first(title, "b"):
            extend(title, "b", mark, value)
        elif text := value.lstrip(",:= "):
            if code != "e" and title:
                # Only this mark tells a parallel title, or a further work, from other title information.
                title[-1] = (last, title[-1][1].rstrip(mark) + mark.rstrip())
            title.append(("b", text))
    return sorted(title, key=lambda part: part[0] == "c")


def _edition(parts: Sequence[Subfield]) -> list[Subfield]:
    edition: list[Subfield] = []
    for code, value in parts:
        if mark := {"a": ", ", "b": ", ", "d": " = ", "f": " / ", "g": " ; "}.get(code):
            extend(edition, "a" if code in "ab" and not first(edition, "b") else "b", mark, value)
    return edition


def _series(parts: Sequence[Subfield]) -> list[Subfield]:
    series: list[Subfield] = []
    for code, value in parts:
        if code in "vx":
            series.append((code, value))
        elif mark := {"a": ". ", "d": " = ", "e": " : ", "f": " / ", "h": ". ", "i": ". "}.get(code):
            if series and series[-1][0] != "a" and code in "ahi":
                series.append(("a", value))
            else:
                extend(series, "a", mark, value)
    return series


def _item(parts: Sequence[Subfield], row: ConcordanceRow) -> list[Subfield]:
    """A library may be given twice, by name and by code. The first will do."""
    owner, holder = first(parts, "ab"), first(parts, "cd")
    return [("a", owner), ("b", "" if holder == owner else holder), *row.subfields(parts)]
