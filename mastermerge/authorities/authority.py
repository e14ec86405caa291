"""What masters and matching need of an authority record."""

from collections.abc import Iterable

from msgspec import Struct

from mastermerge.authorities.numbers import GND, LC, agency_of, in_full, is_ppn, number_key, tidied
from mastermerge.marc.record import LEADER, Fields, Subfield, subfields, values
from mastermerge.vocabulary.folding import fold

AUTHORITY_TYPES = "zw"
"""Leader/06. Networks send their classification records, w, among the authority records."""
ENDED = "dosx"
"""Leader/05: deleted, obsolete, split, or replaced."""

HEADING_TAGS = ("100", "110", "111", "130", "147", "148", "150", "151", "155")
_SPLIT = ("split", "aufspaltung")
_OF_THE_GND = f"({GND.lower()})"
_FIRST_AGENCIES = (_OF_THE_GND, f"({LC.lower()})")


class Authority(Struct, frozen=True, array_like=True):
    """The fields are stored in this order. Numbers are written in full."""

    name: str
    priority: int
    """Its source's."""
    changed: str
    """Its 005."""
    numbers: tuple[str, ...]
    """The first is the one that its authority file cites it by."""
    former: tuple[str, ...] = ()
    standard: tuple[str, ...] = ()
    """A person's numbers in other files, such as the ISNI."""
    targets: tuple[str, ...] = ()
    """The numbers of the record that it is redirected to."""
    tag: str = ""
    indicators: str = "  "
    heading: tuple[Subfield, ...] = ()
    variants: tuple[str, ...] = ()
    """Its forms, folded. Of a person only the surnames, which is all that is ever compared."""
    differentiated: bool = False

    @property
    def keys(self) -> set[str]:
        """Of all the numbers that it mentions."""
        return set(map(number_key, (*self.numbers, *self.former, *self.standard, *self.targets)))

    @property
    def is_person(self) -> bool:
        return _is_person(self.tag, self.heading)


def is_authority(leader: str) -> bool:
    return leader[6] in AUTHORITY_TYPES


def authority_of(fields: Fields, source: str, record_id: str, priority: int = 0) -> Authority:
    tag = next((tag for tag in HEADING_TAGS if tag in fields), "")
    content = fields[tag][0] if tag else "  "
    heading, agency = heading_parts(tag, content), _agency(fields, source)
    targets = sorted(_distinct(redirect_targets(fields), agency), key=_standing)
    own = sorted(_distinct(_own_numbers(fields, agency), agency, but=targets), key=_standing)
    # Its name serves as a number too. But a source that is called "gnd" may have other ids than the GND's.
    name = f"({source}){record_id}"
    own += [name] if not own or _standing(name) == len(_FIRST_AGENCIES) else []
    numbers = _distinct(own, agency) or [f"({source})record {record_id}"]
    is_person = _is_person(tag, heading)
    others = [heading_parts(tag, other) for other in fields.get(f"4{tag[1:]}", ())]
    if is_person:
        variants = set(map(surname, [heading, *others])) if any(is_ppn(number_key(one)) for one in numbers) else set()
    else:
        variants = set(map(folded, [heading, *others]))
    return Authority(
        name=f"{source}:{record_id}",
        priority=priority,
        changed=fields.get("005", [""])[0],
        numbers=tuple(numbers),
        former=tuple(_distinct(_numbers_in(fields, "z"), agency, but=numbers)),
        standard=tuple(_distinct(_standard_numbers(fields, "a"), agency, but=numbers) if is_person else ()),
        targets=tuple(targets),
        tag=tag,
        indicators=content[:2],
        heading=heading,
        variants=tuple(sorted(variants)),
        differentiated=is_person and _is_differentiated(fields, heading),
    )


def is_same_entity(old: Fields, new: Fields) -> bool:
    """Whether two versions under one id are of the same person, body or subject. Either may be a title."""
    if not all(is_authority(fields[LEADER][0]) for fields in (old, new)):
        return False
    if redirect_targets(old) or redirect_targets(new):
        return True
    return not (_given_keys(old).isdisjoint(_given_keys(new)) and _surnames(old).isdisjoint(_surnames(new)))


def _given_keys(fields: Fields) -> set[str]:
    """A bare id says nothing, since every library's file has it."""
    numbers = [*_own_numbers(fields, _agency(fields, "")), *_numbers_in(fields, "z")]
    return {number_key(in_full(number, "")) for number in numbers} - {""}


def _surnames(fields: Fields) -> set[str]:
    return {surname(subfields(content)) for tag, contents in fields.items() if tag[0] in "14" for content in contents}


def redirect_targets(fields: Fields) -> list[str]:
    """The numbers in 682, if they are those of one record. A heading that was split leads to none of its parts."""
    notes = fields.get("682", ())
    if not notes or fields[LEADER][0][5] == "s":
        return []
    if any(word in fold(text) for note in notes for text in values(note, "i") for word in _SPLIT):
        return []
    numbers = [number for note in notes for number in values(note, "0")]
    keys = {number_key(in_full(number, "own")) for number in numbers} - {""}
    return numbers if keys and len(set(map(agency_of, keys))) == len(keys) else []


def heading_parts(tag: str, content: str) -> tuple[Subfield, ...]:
    """Without relators and control subfields."""
    others = "iwj" if tag.endswith("11") else "iwe"
    return tuple([(code, text.strip()) for code, text in subfields(content) if code.islower() and code not in others])


def folded(parts: Iterable[Subfield]) -> str:
    return fold(" ".join([text for _, text in parts]))


def surname(parts: Iterable[Subfield]) -> str:
    return fold(next((text for code, text in parts if code == "a"), "").partition(",")[0])


def _is_person(tag: str, heading: Iterable[Subfield]) -> bool:
    return tag == "100" and not any(code in "tvxyz" for code, _ in heading)


def _standing(number: str) -> int:
    """A network's copy of a record from the GND or the Library of Congress is cited by that number."""
    agency = agency_of(number_key(number))
    return _FIRST_AGENCIES.index(agency) if agency in _FIRST_AGENCIES else len(_FIRST_AGENCIES)


def _agency(fields: Fields, source: str) -> str:
    return fields.get("003", [""])[0].strip() or source


def _own_numbers(fields: Fields, agency: str) -> list[str]:
    control = [f"({agency}){number.strip()}" for number in fields.get("001", ())[:1] if "003" in fields]
    national = [_with_scheme(number, content) for content in fields.get("016", ()) for number in values(content, "a")]
    return [*control, *_numbers_in(fields, "a"), *national]


def _numbers_in(fields: Fields, code: str) -> list[str]:
    """$a has the present numbers, and $z the former ones."""
    numbers = [f"({LC}){number}" for content in fields.get("010", ()) for number in values(content, code)]
    numbers += [number for content in fields.get("035", ()) for number in values(content, code)]
    if "010" in fields:
        return numbers
    # The GND gives its own number in 024 too, among those of other files.
    return numbers + [one for one in _standard_numbers(fields, code) if agency_of(number_key(one)) == _OF_THE_GND]


def _standard_numbers(fields: Fields, code: str) -> list[str]:
    codes = "a01" if code == "a" else code
    return [_with_scheme(number, content) for content in fields.get("024", ()) for number in values(content, codes)]


def _with_scheme(number: str, content: str) -> str:
    scheme = "".join(values(content, "2")[:1])
    return in_full(number, scheme) if scheme or "://" in number else ""


def _distinct(numbers: Iterable[str], agency: str, but: Iterable[str] = ()) -> list[str]:
    found: dict[str, str] = {}
    for number in numbers:
        number = in_full(number, agency)
        found.setdefault(number_key(number), tidied(number))
    left_out = {"", *map(number_key, but)}
    return [number for key, number in found.items() if key not in left_out]


def _is_differentiated(fields: Fields, heading: Iterable[Subfield]) -> bool:
    """008/32 says so, or the GND's type of entity. Failing both, a name with dates or other additions is."""
    coded = fields.get("008", [""])[0][32:33]
    types = [kind for tag in ("075", "079") for content in fields.get(tag, ()) for kind in values(content, "b")]
    if coded == "b" or "n" in types:
        return False
    return coded == "a" or "p" in types or any(code != "a" for code, _ in heading)
