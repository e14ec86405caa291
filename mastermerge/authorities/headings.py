"""Linked headings: the fields of a bibliographic record that have the number of an authority record."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from mastermerge.authorities.authority import Authority, folded, heading_parts, surname
from mastermerge.authorities.bare_links import BARE_LINK, as_heading, has_main_entry, is_bare_link, under_main_entry
from mastermerge.authorities.forms import agrees, fits, has_subdivisions, with_form
from mastermerge.authorities.leads import Claim, Lead, Leads
from mastermerge.authorities.numbers import agency_of, in_full, is_ppn, number_key, written_like
from mastermerge.marc.record import DELIMITER, LEADER, Field, Fields, Record, Subfield, data_field, subfields

NAME_TAGS = ("100", "110", "111", "700", "710", "711")
"""Those that matching reads."""
_SUBJECT_TAGS = ("600", "610", "611", "630", "647", "648", "650", "651", "655", "689")
_LINKED_TAGS = frozenset([*NAME_TAGS, *_SUBJECT_TAGS, "130", "240", "730", "751", "800", "810", "811", "830", "880"])
_NUMBERS = re.compile(f"{DELIMITER}[01]([^{DELIMITER}]+)").findall


class _LeadingNumber(NamedTuple):
    place: int
    key: str
    lead: Lead


def link_keys(fields: Fields, source: str) -> set[str]:
    agency = _agency(fields.get("003", [""])[0], source)
    contents = [content for tag in _LINKED_TAGS.intersection(fields) for content in fields[tag]]
    contents += [content for content in fields.get(BARE_LINK, ()) if is_bare_link(BARE_LINK, content)]
    return {number_key(in_full(number, agency)) for content in contents for number in _NUMBERS(content)} - {""}


def authorised_record(record: Record, source: str, leads: Leads) -> Record:
    """For a master. Each linked heading has the current number and the authorised form."""
    agency = _agency(record.first("003") or "", source)
    return Record(
        record.leader,
        [
            (tag, _LinkedField(tag, content, agency, leads).authorised() if _is_linked(tag, content) else content)
            for tag, content in _with_bare_links(record.fields, agency, leads)
        ],
    )


def authorised_names(fields: Fields, source: str, leads: Leads) -> Fields:
    """For matching. A name that changes is also kept as it came, since a record without links may have that form."""
    agency, changed = _agency(fields.get("003", [""])[0], source), {}
    if BARE_LINK in fields:
        listed = [(tag, content) for tag, contents in fields.items() if tag != LEADER for content in contents]
        fields = Record(fields[LEADER][0], _with_bare_links(listed, agency, leads)).by_tag()
    for tag in NAME_TAGS:
        old = fields.get(tag, [])
        new = [_LinkedField(tag, one, agency, leads).authorised() if _is_linked(tag, one) else one for one in old]
        if new != old:
            changed[tag] = new + [_unlinked(a) for a, b in zip(old, new, strict=True) if _is_another_name(tag, a, b)]
    return fields | changed if changed else fields


class LinkedHeading(NamedTuple):
    tag: str
    delivered: str
    authorised: str
    link: str
    """The number that counted, as it was delivered."""
    record: Authority
    """The one that it leads to."""


def linked_headings(record: Record, source: str, leads: Leads) -> Iterator[LinkedHeading]:
    agency = _agency(record.first("003") or "", source)
    for tag, content in _with_bare_links(record.fields, agency, leads):
        if _is_linked(tag, content) and (link := (heading := _LinkedField(tag, content, agency, leads)).main_link()):
            number = subfields(content)[link.place][1]
            yield LinkedHeading(tag, content, heading.authorised(), number, link.lead.record)


class _LinkedField:
    def __init__(self, tag: str, content: str, agency: str, leads: Leads) -> None:
        self._tag, self._content, self._parts = tag, content, subfields(content)
        self._keys = {
            place: key
            for place, (code, text) in enumerate(self._parts)
            if code in "01" and (key := number_key(in_full(text, agency)))
        }
        found = [_LeadingNumber(place, key, lead) for place, key in self._keys.items() if (lead := leads.of(key))]
        self._links = sorted(filter(self._holds, found), key=lambda link: link.lead.claim is Claim.STANDARD)
        self._leading = next(filter(self._gives_the_form, self._links), None)

    def main_link(self) -> _LeadingNumber | None:
        return self._leading or next((link for link in self._links if link.lead.claim is Claim.FORMER), None)

    def authorised(self) -> str:
        if not self._links:
            return self._content
        indicators, parts = self._content[:2], self._with_current_numbers()
        if self._leading:
            indicators, parts = with_form(self._tag, indicators, parts, self._leading.lead.record)
        return data_field(indicators, parts)

    def _holds(self, link: _LeadingNumber) -> bool:
        record = link.lead.record
        if is_ppn(link.key):
            return fits(self._tag, self._parts, record) and agrees(self._tag, self._parts, record)
        if link.lead.claim is not Claim.STANDARD:
            return True
        # A subject heading belongs to its thesaurus. And a name that has a number in the record's own file keeps that.
        return self._tag in NAME_TAGS and agency_of(number_key(record.numbers[0])) not in self._agencies()

    def _gives_the_form(self, link: _LeadingNumber) -> bool:
        # A later number of the same file may be that of a subdivision.
        is_later = has_subdivisions(self._tag, self._parts) and agency_of(link.key) in self._agencies(link.place)
        return not is_later and fits(self._tag, self._parts, link.lead.record)

    def _agencies(self, before: int = 2**31) -> set[str]:
        return {agency_of(key) for place, key in self._keys.items() if place < before}

    def _with_current_numbers(self) -> list[Subfield]:
        numbers = {link.place: self._current_numbers(link) for link in self._links}
        parts: list[Subfield] = []
        for place, part in enumerate(self._parts):
            for new in numbers.get(place, [part]):
                if new == part or (new not in parts and new not in self._parts):
                    parts.append(new)
        return parts

    def _current_numbers(self, link: _LeadingNumber) -> list[Subfield]:
        (code, text), numbers = self._parts[link.place], link.lead.record.numbers
        if link.lead.claim is Claim.STANDARD:
            return [("0", numbers[0]), (code, text)] if link is self._leading else [(code, text)]
        if link.lead.claim is Claim.CURRENT:
            return [(code, numbers[0] if is_ppn(link.key) else text)]
        of_agency = (one for one in numbers if agency_of(number_key(one)) == agency_of(link.key) != "(ppn)")
        new = written_like(next(of_agency, numbers[0]), text)
        return [(code if "://" in new else "0", new)]


def _with_bare_links(fields: list[Field], agency: str, leads: Leads) -> list[Field]:
    """Each link that has only a PPN becomes a heading, if its authority record is there."""
    if not any(is_bare_link(*field) for field in fields):
        return fields
    done: list[Field] = []
    had_main_entry = has_main_entry(fields)
    for tag, content in fields:
        numbers = _NUMBERS(content) if is_bare_link(tag, content) else ()
        lead = leads.of(number_key(in_full(numbers[0], agency))) if numbers else None
        done.append(
            (lead and as_heading(content, lead.record, had_main_entry or has_main_entry(done))) or (tag, content)
        )
    if has_main_entry(done) and not had_main_entry:
        done = list(map(under_main_entry, done))
    return sorted(done, key=lambda field: field[0])


def _agency(organisation: str, source: str) -> str:
    """Whose a bare number is."""
    return organisation.strip() or source


def _is_linked(tag: str, content: str) -> bool:
    return tag in _LINKED_TAGS and bool(_NUMBERS(content))


def _is_another_name(tag: str, old: str, new: str) -> bool:
    old_name, new_name = ([part for part in heading_parts(tag, one) if part[0] in "ab"] for one in (old, new))
    return bool(surname(old_name)) and folded(old_name) != folded(new_name)


def _unlinked(content: str) -> str:
    return data_field(content[:2], [part for part in subfields(content) if part[0] not in "016"])
