"""A master in simple Dublin Core, which every OAI-PMH repository must offer."""

import re
from collections.abc import Iterator
from html import escape

from mastermerge.marc.record import Record, subfields, values
from mastermerge.masters.owners import Owners

NAMESPACE = "http://www.openarchives.org/OAI/2.0/oai_dc/"
SCHEMA = "http://www.openarchives.org/OAI/2.0/oai_dc.xsd"
ELEMENTS_NAMESPACE = "http://purl.org/dc/elements/1.1/"

_OPENING = (
    f'<oai_dc:dc xmlns:oai_dc="{NAMESPACE}" xmlns:dc="{ELEMENTS_NAMESPACE}" '
    f'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="{NAMESPACE} {SCHEMA}">'
)
_ORDER = "title creator contributor subject description publisher date type format identifier language relation"
_ELEMENTS = [*_ORDER.split(), "coverage", "rights"]

# The subfields of one field that make one value.
_WHOLE = {
    "245": ("title", "abfgknps"),
    "246": ("title", "abnp"),
    "100": ("creator", "abcdq"),
    "110": ("creator", "abcdn"),
    "111": ("creator", "acdenq"),
    "700": ("contributor", "abcdq"),
    "710": ("contributor", "abcdn"),
    "711": ("contributor", "acdenq"),
    "720": ("contributor", "a"),
    **dict.fromkeys(["600", "610", "611", "630", "650"], ("subject", "abcdnpqtvxyz")),
    **dict.fromkeys(["648", "651"], ("coverage", "avxyz")),
    "250": ("description", "ab"),
    **dict.fromkeys(["500", "502", "504", "520"], ("description", "abcd")),
    "505": ("description", "agrt"),
    "655": ("type", "a"),
    "300": ("format", "abce"),
    "490": ("relation", "av"),
    **dict.fromkeys(["773", "776", "780", "785"], ("relation", "atg")),
    **dict.fromkeys(["506", "540"], ("rights", "af")),
}
# The subfield of which each occurrence is a value.
_EACH = {"653": ("subject", "a"), "260": ("publisher", "b"), "264": ("publisher", "b"), "041": ("language", "ad")}
_TYPES = {
    **dict.fromkeys("acdt", "Text"),
    **dict.fromkeys("efk", "StillImage"),
    **dict.fromkeys("ij", "Sound"),
    **dict.fromkeys("op", "Collection"),
    "g": "MovingImage",
    "m": "Software",
    "r": "PhysicalObject",
}
_NOT_SHOWN = re.compile("<<|>>|[\x00-\x1f\x98\x9c\ufffe\uffff]")
# A full stop after a short word may belong to an initial or an abbreviation.
_FINAL_STOP = re.compile(r"(?:(?<=\w{4})|(?<=[)\]]))\.$")
_SENTENCES = ("description", "rights", "identifier")


def record_element(record: Record) -> str:
    return f"{_OPENING}{dc_elements(record)}</oai_dc:dc>"


def dc_elements(record: Record) -> str:
    found: dict[str, dict[str, None]] = {name: {} for name in _ELEMENTS}
    for name, value in _statements(record):
        value = _NOT_SHOWN.sub("", value).strip()
        if name not in _SENTENCES:
            value = _FINAL_STOP.sub("", value.rstrip(" /:;=,"))
        if value:
            found[name][value] = None
    parts = [f"<dc:{name}>{escape(value, quote=False)}</dc:{name}>" for name, own in found.items() for value in own]
    return "".join(parts)


def _statements(record: Record) -> Iterator[tuple[str, str]]:
    coded = record.first("008") or ""
    yield "type", _TYPES.get(record.leader[6], "")
    yield "date", _date(record, coded[7:11])
    yield "language", coded[35:38] if coded[35:38].isalpha() and coded[35:38] not in ("und", "zxx") else ""
    owners = Owners(record)
    for tag, content in record.fields:
        if tag == "880":
            tag = "".join(values(content, "6"))[:3]
        if tag in _WHOLE:
            name, codes = _WHOLE[tag]
            text = _joined(tag, content, codes)
            if name in ("description", "rights"):
                yield name, owners.attributed(text, content)
            elif name != "contributor" or not owners.of(content):
                # The former owner of one library's copy contributed nothing to the edition.
                yield name, text
        elif tag in _EACH:
            # The other kinds of 264 name producers, distributors and printers.
            if tag != "264" or content[1] in "1 ":
                yield from ((_EACH[tag][0], value) for value in values(content, _EACH[tag][1]))
        else:
            yield from (("identifier", value) for value in _identifiers(tag, content))


def _joined(tag: str, content: str, codes: str) -> str:
    """Join the subfields. If the record has no ISBD punctuation, add it."""
    joined = ""
    for code, value in subfields(content):
        if code == "t" and tag in ("700", "710", "711"):
            break
        if code not in codes or not (value := value.strip()):
            continue
        if not joined:
            joined = value
        elif tag[0] == "6" and code in "vxyz":
            joined += f" -- {value}"
        elif joined[-1] in ".,:;=/-" or value[0] in "(:;=":
            joined += f" {value}"
        else:
            joined += (" : " if code == "b" else ". ") + value if tag[:2] == "24" else f", {value}"
    return joined


def _date(record: Record, coded: str) -> str:
    if coded.isdigit() and coded not in ("0000", "9999"):
        return coded
    return next(iter(record.values("264", "c") + record.values("260", "c")), "")


def _identifiers(tag: str, content: str) -> list[str]:
    if tag in ("020", "022"):
        numbers = [re.match(r"[0-9Xx-]{8,17}", value.strip()) for value in values(content, "a")]
        return [f"urn:{'isbn' if tag == '020' else 'issn'}:{number[0]}" for number in numbers if number]
    if tag == "024" and values(content, "2") == ["doi"]:
        return [re.sub(r"^10\.", "doi:10.", value) for value in values(content, "a")]
    # A second indicator 2 marks a link to something else, such as a table of contents.
    return values(content, "u") if tag == "856" and content[1] != "2" else []
