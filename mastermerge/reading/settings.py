"""The settings of a source that govern how its records are read."""

import re
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from mastermerge.model import Model, as_text, one_or_more
from mastermerge.reading.suppression import SuppressionMark
from mastermerge.reading.systems import NO_SYSTEM, SYSTEMS, LibrarySystem, SystemName

_TAG = "[0-9A-Z]{3}"
_TEMPLATE_NAME = rf"id|value|00[1-9]|{_TAG}[0-9A-Za-z]"


def _place(text: str) -> str:
    """245 $a, 245$a and 245a are the same place."""
    place = re.sub(r"[\s$]", "", text)
    if not re.fullmatch(_TAG + "[0-9A-Za-z]*", place := place[:3].upper() + place[3:]):
        raise ValueError(f"{text!r} is no tag of three characters; write it as 690, 9XX, or with subfields as 245h")
    if place.startswith("00") and place[3:]:
        raise ValueError(f"{place[:3]} is a control field and has no subfields; write {place[:3]} alone")
    return place


def _id_field(place: str) -> str:
    if len(place) != (3 if place.startswith("00") else 4):
        raise ValueError(f"{place!r} does not name one value; give a control field or one subfield, such as 907a")
    return place


def _encoding(name: str) -> str:
    from mastermerge.reading.charsets.recognition import canonical_name

    return canonical_name(name)


def _indicators(text: str) -> str:
    if not re.fullmatch(r"[0-9a-z _#\\]{2}", text):
        raise ValueError(f'{text!r} is not two indicators; write them in quotes with _ for a blank, such as "_4"')
    return re.sub(r"[_#\\]", " ", text)


def _template(text: str) -> str:
    for name in re.findall(r"\{([^{}]*)\}", text.replace("{dollar}", "")):
        if not re.fullmatch(_TEMPLATE_NAME, name):
            raise ValueError(
                f"{{{name}}} stands for nothing; use {{id}}, {{value}}, {{dollar}} or a place, as {{020a}}"
            )
    if re.search("[\x00-\x1f\x7f-\x9f]", text := text.strip()):
        raise ValueError("the text holds a tab or a line end; write it on one line")
    return text


def _condition_key(text: str) -> str:
    if not re.fullmatch("ind[12]|[0-9A-Za-z]", key := text.removeprefix("$")):
        raise ValueError(f"{text!r} is no subfield code; give a code, ind1 or ind2")
    return key


Text = Annotated[str, BeforeValidator(as_text)]
IdField = Annotated[Text, AfterValidator(_place)]
Template = Annotated[Text, AfterValidator(_template)]

NEW_FIELD = re.compile(rf"(00[1-9]) +(.+)|((?!00){_TAG}) *([0-9a-z_#\\]{{2}})? *(\$[0-9A-Za-z].*)")


class MappingRule(Model):
    """One change to a record on its way in. Exactly one of `move`, `copy`, `drop` and `add` says which."""

    move: IdField | None = None
    copy_from: IdField | None = Field(None, alias="copy")
    drop: IdField | None = None
    add: Template | None = None
    to: IdField | None = None
    indicators: Annotated[Text, AfterValidator(_indicators)] | None = None
    value: Template | None = None
    """What a moved or copied subfield becomes, with {value} for its text."""
    when: dict[Annotated[Text, AfterValidator(_condition_key)], Text] = Field(default_factory=dict)
    """Subfields or indicators that a field must have for the rule to touch it. * stands for any text."""

    @model_validator(mode="after")
    def _makes_sense(self) -> Self:
        source = self.move or self.copy_from
        if [self.move, self.copy_from, self.drop, self.add].count(None) != 3:
            raise ValueError("a rule does one thing; give exactly one of move, copy, drop and add")
        if source:
            _check_transfer(source, self)
        elif self.indicators or self.value:
            raise ValueError("indicators and value go with move and copy; leave them out here")
        elif self.drop and self.to:
            raise ValueError("drop takes no to; use move to keep the text elsewhere")
        elif self.add:
            _check_addition(self.add, self)
        return self


def _check_transfer(source: str, rule: MappingRule) -> None:
    if rule.to is None:
        raise ValueError(f"say where {source} goes, as in to: 653")
    if "X" in rule.to[:3] and rule.to[0].isdigit():
        raise ValueError(f"to: {rule.to} names many tags; give one")
    one_value = len(source) > 3 or source.startswith("00")
    if one_value and len(rule.to) != (3 if rule.to.startswith("00") else 4):
        raise ValueError(f"{source} is text, so it goes to one subfield or a control field, such as {rule.to[:3]}a")
    if not one_value and (len(rule.to) > 3 or rule.to.startswith("00") or rule.value):
        raise ValueError(f"{source} is a whole field, so it goes to a data field's tag alone; or name {source}a")


def _check_addition(text: str, rule: MappingRule) -> None:
    if "{value}" in text:
        raise ValueError("{value} goes with move and copy; use {id} or a place, as {020a}")
    if re.match(r"\$[0-9A-Za-z]", text):
        if rule.to is None or len(rule.to) > 3 or rule.to.startswith("00"):
            raise ValueError("say which data fields get these subfields, as in to: 852")
    elif not NEW_FIELD.fullmatch(text) or rule.to or rule.when:
        raise ValueError('add a field as "856 40 $uhttps://example.org/{id}" alone, or subfields as "$bMain" with to')


def _mark(notation: str) -> str:
    SuppressionMark.written_as(notation)
    return notation


def _agency(code: str) -> str:
    if not re.fullmatch(r"[0-9A-Za-z:/-]{1,32}", code := code.strip()):
        raise ValueError(f"{code!r} is no code of an organisation; give one without brackets, such as DE-627")
    return code


def _small_letters(value: Any) -> Any:
    return value.strip().lower() if isinstance(value, str) else value


class ReadingSettings(Model):
    system: Annotated[SystemName, BeforeValidator(_small_letters)] | None = None
    """The library's system. It gives defaults for the id, the items, suppression and harvesting."""
    suppressed: Annotated[tuple[Annotated[Text, AfterValidator(_mark)], ...], BeforeValidator(one_or_more)] = ()
    """Marks of suppression, beside the system's own. A record with any of them counts as deleted."""
    encoding: Annotated[Text, AfterValidator(_encoding)] | None = None
    """The character set of the records that are not UTF-8. By default it is recognised."""
    id_field: Annotated[IdField, AfterValidator(_id_field)] | None = None
    """Where the id stands, if not in 001."""
    ppn_agency: Annotated[Text, AfterValidator(_agency)] | None = None
    """The code of the PICA network that gave out the PPNs in its headings and authority records."""
    mapping: tuple[MappingRule, ...] = ()

    @property
    def library_system(self) -> LibrarySystem:
        return SYSTEMS[self.system] if self.system else NO_SYSTEM
