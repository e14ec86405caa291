"""PICA links that came with only a PPN. They wait in field 886 for an authority record to give them a heading."""

from collections.abc import Sequence

from mastermerge.authorities.authority import Authority
from mastermerge.marc.record import DELIMITER, Field, Subfield, data_field, subfields

BARE_LINK = "886"
_START = f"2 {DELIMITER}2pica{DELIMITER}a"
_MAIN_ENTRIES = ("100", "110", "111")
# A country is a body when it is the author.
_BODIES = {"110": ("10", "2"), "111": ("11", "2"), "151": ("10", "1")}


def bare_link(pica_tag: str, parts: Sequence[Subfield]) -> Field:
    """`parts` are the number and the relators, in MARC 21's subfields."""
    return BARE_LINK, data_field(_START + pica_tag, parts)


def is_bare_link(tag: str, content: str) -> bool:
    return tag == BARE_LINK and content.startswith(_START)


def as_heading(content: str, record: Authority, has_main_entry: bool) -> Field | None:
    """The field that the link stands for. None if the record is of another kind than the link asks for."""
    _, (_, pica_tag), *parts = subfields(content)
    is_work = any(code == "t" for code, _ in record.heading)
    if pica_tag.startswith("04") and record.tag:
        first = record.indicators[0] if record.tag in _MAIN_ENTRIES else "0" if record.tag == "130" else " "
        return f"6{record.tag[1:]}", data_field(f"{first}7", [*record.heading, *parts, ("2", "gnd")])
    level = "1" if pica_tag.endswith("A") and not has_main_entry else "7"
    if pica_tag.startswith("028") and record.is_person:
        return f"{level}00", data_field(f"{record.indicators[0]} ", [*record.heading, *parts])
    if pica_tag.startswith(("029", "030")) and record.tag in _BODIES and not is_work:
        end, first = _BODIES[record.tag]
        parts = [("j" if code == "e" and end == "11" else code, text) for code, text in parts]
        return level + end, data_field(f"{first} ", [*record.heading, *parts])
    return None


def has_main_entry(fields: Sequence[Field]) -> bool:
    return any(tag in _MAIN_ENTRIES for tag, _ in fields)


def under_main_entry(field: Field) -> Field:
    """A title field, for a record that has gained its main entry."""
    tag, content = field
    if tag == "130":
        return "240", f"1{content[0]}{content[2:]}"
    return (tag, f"1{content[1:]}") if tag == "245" else field
