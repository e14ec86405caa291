"""PICA's names and subjects as headings."""

import re
from collections.abc import Sequence

from mastermerge.authorities.bare_links import bare_link
from mastermerge.marc.record import Subfield
from mastermerge.reading.formats.concordance import ConcordanceRow
from mastermerge.reading.formats.conversion import Conversion, every, first
from mastermerge.reading.formats.pica.expansions import CODES, authority_numbers, linked_type, sortable
from mastermerge.reading.formats.pica.fields import PicaField

_DATED_NAME = re.compile(r"(.*?) *\*([^*]*)\*.*")
_KIND_AND_TERM = re.compile(r"([fgzs]) (.+)")
_FREE_TERMS = {"f": "655", "g": "651", "z": "648", "s": "650"}


def add_name(field: PicaField, row: ConcordanceRow, to: Conversion) -> bool:
    parts = field.parts
    is_meeting = linked_type(parts) == "f" or (row.tag.endswith("10") and bool(first(parts, "d")))
    tag = row.tag[0] + "11" if is_meeting else row.tag
    indicator, name = personal_name(parts) if tag.endswith("00") else body_name(parts, is_meeting)
    roles = [("j" if is_meeting else "e", role) for role in every(parts, "B")]
    codes = [("4", code) for code in every(parts, "4")]
    if not name:
        return _add_bare_link(field, to)
    return to.add(tag, indicator + " ", [*name, *roles, *authority_numbers(parts), *codes])


def _add_bare_link(field: PicaField, to: Conversion) -> bool:
    """It counts as not converted, since it is a heading only while its authority record is loaded."""
    if numbers := authority_numbers(field.parts):
        roles, codes = ([(own, text) for text in every(field.parts, code)] for code, own in (("B", "e"), ("4", "4")))
        to.put(*bare_link(field.tag, [*roles, *numbers, *codes]))
    return False


def _expanded(parts: Sequence[Subfield], codes: str) -> str:
    """K10plus expands a link in capital letters. The DNB has the name of the authority file in $A."""
    return first([part for part in parts if part != ("A", "gnd")], codes) if first(parts, "9") else ""


def personal_name(parts: Sequence[Subfield]) -> tuple[str, list[Subfield]]:
    surname = first(parts, "a") or _expanded(parts, "A")
    forenames = first(parts, "d") or _expanded(parts, "D")
    prefix = first(parts, "c") or _expanded(parts, "C")
    given = f"{forenames} {prefix}".strip()
    born, died = first(parts, "E"), first(parts, "MG")
    dates = first(parts, "h") or (f"{born}-{died}" if born or died else "")
    name = first(parts, "P5") or ", ".join(filter(None, (surname, given if surname else "")))
    expansion = first(parts, "8")
    if dated := _DATED_NAME.fullmatch(expansion):
        expansion, dates = dated[1], dates or dated[2]
    # Older records write a name as Forename@Surname.
    name = re.sub(r"\A([^@,]+?) ?@([^@,]+)\Z", r"\2, \1", name or expansion).replace("@", "")
    if not name:
        return " ", []
    addition = first(parts, "l") or _expanded(parts, "L")
    numeration = first(parts, "n") or _expanded(parts, "N")
    return "0" if first(parts, "P5") else "1", [("a", name), ("b", numeration), ("c", addition), ("d", dates)]


def body_name(parts: Sequence[Subfield], is_meeting: bool) -> tuple[str, list[Subfield]]:
    unit = "e" if is_meeting else "b"
    codes = {"a": "a", "b": unit, "g": "g", "x": "g", "n": "n", "d": "d", "c": "c" if is_meeting else "g"}
    if not first(parts, "a"):
        codes |= {"A": "a", "F": unit, "G": "g", "N": "n", "D": "d", "C": "c"} if _expanded(parts, "A") else {"8": "a"}
    name = [(codes[code], sortable(value)) for code, value in parts if code in codes and (code, value) != ("A", "gnd")]
    if not first(name, "a"):
        return " ", []
    if not first(parts, "a") and not _expanded(parts, "A"):
        # The older rules write Body <Place> / Unit.
        body, *units = first(name, "a").split(" / ")
        name = [("a", body), *((unit, text) for text in units), *(part for part in name if part[0] != "a")]
    is_jurisdiction = linked_type(parts) == "g" or first(parts, "t").startswith("g") or first(parts, "w") == "kio"
    return "1" if is_jurisdiction and not is_meeting else "2", name


def add_subject(field: PicaField, to: Conversion) -> bool:
    """One link of a chain of GND subjects."""
    parts = field.parts
    if field.tag == "041A" and field.occurrence % 10 >= 8:
        return True  # These only say in which order the chain is permuted, and who made it.
    if not first(parts, "9"):
        if found := _KIND_AND_TERM.fullmatch(first(parts, "a")):
            return to.add(_FREE_TERMS[found[1]], " 7", [("a", found[2]), ("2", "gnd")])
        code = next((code for code in "asgzf" if first(parts, code)), "a")
        tag = _FREE_TERMS.get(first(parts, "S") or code, "650")
        return to.add(tag, " 4", [("a", first(parts, code))])
    # Older records show the kind of a subject only by the subfield that has it.
    older = next((kind for code, kind in zip("gCkp", "gbbp", strict=True) if first(parts, code)), "s")
    kind = linked_type(parts) or first(parts, "S") or ("s" if first(parts, "a") else older)
    tag = CODES["subject_tags"].get(kind, "650")
    if tag == "600" and (person := personal_name(parts))[1]:
        indicator, heading = person
    elif tag in ("610", "611") and (body := body_name(parts, tag == "611"))[1]:
        indicator, heading = body
    else:
        indicator = {"600": "1", "610": "2", "611": "2", "630": "0"}.get(tag, " ")
        term = first(parts, "at") or _expanded(parts, "A") or first(parts, "8skpxg")
        qualifier = first(parts, "Ggz")
        heading = [("a", sortable(term)), ("g", "" if qualifier == term else qualifier)]
    if not first(heading, "a"):
        return _add_bare_link(field, to)
    return to.add(tag, indicator + "7", [*heading, *authority_numbers(parts), ("2", "gnd")])


def add_foreign_subject(field: PicaField, row: ConcordanceRow, to: Conversion) -> bool:
    """A heading that was taken over from MARC 21. $N has its tag there."""
    tag = first(field.parts, "N")
    if not re.fullmatch("6[0-5][0-9]", tag):
        tag = CODES["subject_tags"].get(first(field.parts, "S"), row.tag)
    # Older records have every subdivision in $a, and the first term under a code for its kind.
    parts = [("x" if code == "a" else code, value) for code, value in field.parts if code.islower()]
    parts[:1] = [("a", value) for _, value in parts[:1]]
    indicator = {"600": "1", "610": "2", "611": "2", "630": "0"}.get(tag, " ")
    return to.add(tag, indicator + row.indicators[1], parts)
