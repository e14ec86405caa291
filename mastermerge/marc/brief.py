"""A record in one line, as a list of hits would give it."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from mastermerge.marc.record import Record, Subfield, subfields, values


class Brief(NamedTuple):
    title: str
    creator: str
    edition: str
    publisher: str
    year: str

    def __str__(self) -> str:
        heading = " / ".join(filter(None, (self.title or "[No title]", self.creator)))
        imprint = ", ".join(filter(None, (self.publisher, self.year)))
        return " - ".join(filter(None, (heading, self.edition, imprint)))


def heading_text(parts: Iterable[Subfield]) -> str:
    texts = [re.sub("<<|>>|[\x98\x9c]", "", text).strip().rstrip(",") for code, text in parts if code.islower()]
    return "".join([text + (" " if text.endswith((".", ":")) else ", ") for text in texts]).rstrip(", ")


def brief(record: Record) -> Brief:
    if record.leader[6:7] in ("z", "w"):
        heading = next((content for tag, content in record.fields if tag[0] == "1"), "")
        return Brief(heading_text(subfields(heading)) or "[No heading]", "", "", "", "")

    def text(tags: str, codes: str, joiner: str = " ") -> str:
        fields = (values(content, codes) for tag in tags.split() for content in record.all(tag))
        parts = next(filter(None, fields), [])
        joined = "".join(part + (" " if part[-1:] in ":;=/,." else joiner) for part in map(str.strip, parts))
        return re.sub("<<|>>|[\x98\x9c]", "", joined).rstrip(" /:;=,")

    coded = (record.first("008") or "")[7:11]
    year = coded if coded.isdigit() and coded not in ("0000", "9999") else text("260 264", "c").rstrip(".")
    title = re.sub(r"(?<!\.)\.$", "", text("245", "abnp", " : "))
    return Brief(title, text("100 110 111", "aD", ", "), text("250", "a"), text("260 264", "b", " ; "), year)
