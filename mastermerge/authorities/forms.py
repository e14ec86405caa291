"""Putting the authorised form into a heading. Its relators, subdivisions, title and links stay."""

import re
from collections.abc import Sequence

from mastermerge.authorities.authority import HEADING_TAGS, Authority, folded, surname
from mastermerge.marc.record import Subfield

_SUBDIVISIONS = "vxyz"
# The headings that a field can take, by its tag or the end of that. A country is also a body, and a topic also a genre.
_FITTING = {
    "00": ("100",),
    "10": ("110", "151"),
    "11": ("111",),
    "30": ("130",),
    "240": ("100", "110", "111", "130"),
    "647": ("147",),
    "648": ("148",),
    "650": ("150",),
    "651": ("151",),
    "655": ("155", "150"),
    "689": HEADING_TAGS,
    "751": ("151",),
}
_NON_FILING = {"130": 0, "630": 0, "730": 0, "240": 1, "830": 1}
_NAME_CODES = {"100": "abcdgqD", "110": "abcdgn", "111": "acdegnq"}
_CLOSING = re.compile(r"(?:,| ?;|(?<!\b\w)\.)\Z")


def fits(tag: str, parts: Sequence[Subfield], record: Authority) -> bool:
    """A link to a work does not change a field that only names its author, and so on."""
    if record.tag not in (_FITTING.get(tag) or _FITTING.get(tag[1:], ())):
        return False
    is_work = _has_title(record.heading)
    if tag == "240":
        return is_work or record.tag == "130"
    return not is_work or tag == "689" or _has_title(parts)


def agrees(tag: str, parts: Sequence[Subfield], record: Authority) -> bool:
    """Whether the field has one of the record's own forms, or no text at all."""
    own = [parts[place] for place in _places(tag, parts)]
    if record.is_person:
        return not own or surname(own) in (surname(record.heading), *record.variants)
    return not own or bool(_known_length(own, record))


def has_subdivisions(tag: str, parts: Sequence[Subfield]) -> bool:
    return tag[0] == "6" and any(code in _SUBDIVISIONS for code, _ in parts)


def with_form(tag: str, indicators: str, parts: list[Subfield], record: Authority) -> tuple[str, list[Subfield]]:
    form = _title_of(record.heading) if tag == "240" else list(record.heading)
    places = _places(tag, parts)
    own = [parts[place] for place in places]
    gone = [places[at] for at in _replaced(tag, own, form, record)]
    if not form or _bare(form) == _bare([parts[place] for place in gone]):
        return indicators, parts
    start = gone[0] if gone else sum(code in "368i" for code, _ in parts[:3])
    after = [part for place, part in enumerate(parts) if place >= start and place not in gone]
    form[-1] = form[-1][0], _closed(form[-1][1], [parts[place][1] for place in gone], after)
    return _indicators(tag, indicators, record), [*parts[:start], *form, *after]


def _places(tag: str, parts: Sequence[Subfield]) -> list[int]:
    """Of the subfields that an authority record could give. In 8XX, $v and $x are the volume and the ISSN."""
    others = "hiuw" + ("j" if tag[1:] == "11" else "e") + ("" if tag[0] == "6" else _SUBDIVISIONS)
    # Swiss libraries have the forenames in $D.
    has_forenames = tag[1:] == "00"
    return [
        place
        for place, (code, _) in enumerate(parts)
        if (code.islower() and code not in others) or (code == "D" and has_forenames)
    ]


def _replaced(tag: str, own: Sequence[Subfield], form: Sequence[Subfield], record: Authority) -> list[int]:
    """The subfields that stand for the authority record. The others say more, as a title or a subdivision does."""
    if not record.is_person and (length := _known_length(own, record)):
        has_qualifier = length < len(own) and own[length][0] == "g"
        return list(range(length + has_qualifier))
    name = "" if tag == "240" else _NAME_CODES.get(record.tag, "")
    replaced = [at for at in range(_length_of_name(own)) if own[at][0] in (name or "ag")]
    # Beyond the name, each subfield of the form takes the place of one with the same code.
    further = [code for code, _ in form[_length_of_name(form) if name else 1 :]]
    for at, (code, text) in enumerate(own):
        if at not in replaced and code in further and (code not in _SUBDIVISIONS or _is_among(text, form)):
            further.remove(code)
            replaced.append(at)
    return sorted(replaced)


def _length_of_name(parts: Sequence[Subfield]) -> int:
    return next((at for at, (code, _) in enumerate(parts) if code in "t" + _SUBDIVISIONS), len(parts))


def _known_length(own: Sequence[Subfield], record: Authority) -> int:
    """How many of the first subfields make one of the record's forms. The authorised form counts before a variant."""
    beginnings = {folded(own[:length]): length for length in range(1, len(own) + 1)}
    if length := beginnings.get(folded(record.heading)):
        return length
    return max([beginnings.get(variant, 0) for variant in record.variants], default=0)


def _is_among(text: str, form: Sequence[Subfield]) -> bool:
    return folded([("a", text)]) in [folded([part]) for part in form]


def _has_title(parts: Sequence[Subfield]) -> bool:
    return any(code == "t" for code, _ in parts)


def _title_of(heading: Sequence[Subfield]) -> list[Subfield]:
    start = next((at for at, (code, _) in enumerate(heading) if code == "t"), 0)
    return [("a", text) for _, text in heading[start : start + 1]] + list(heading[start + 1 :])


def _bare(parts: Sequence[Subfield]) -> list[Subfield]:
    return [(code, text.rstrip(" ,.;:")) for code, text in parts]


def _closed(text: str, replaced: Sequence[str], after: Sequence[Subfield]) -> str:
    """With the punctuation that the library put between the name and what follows it."""
    found = _CLOSING.search(replaced[-1]) if replaced else None
    mark = found[0] if found else ""
    following = next((code for code, _ in after if code.islower()), "")
    # An open date or an initial stood in for the mark. The comma before the dates shows that the library writes marks.
    if not mark and any(earlier.endswith(",") for earlier in replaced[:-1]) and following not in tuple(_SUBDIVISIONS):
        mark = "," if following in ("e", "j") else "."
    is_closed = text.endswith(("-", mark)) or (mark == "." and text.endswith((")", "?", "!")))
    return text if is_closed else text + mark


def _indicators(tag: str, indicators: str, record: Authority) -> str:
    if tag in _NON_FILING:
        at, count = _NON_FILING[tag], record.indicators[1] if record.tag == "130" else "0"
        return indicators[:at] + (count if count.isdecimal() else "0") + indicators[at + 1 :]
    if tag[1:] in ("00", "10", "11") and record.tag[1:] == tag[1:] and record.indicators[0].isdecimal():
        return record.indicators[0] + indicators[1:]
    return indicators
