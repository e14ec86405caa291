"""From a record to its indices."""

import re
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import NamedTuple

from mastermerge.indices import notation
from mastermerge.indices.conditions import Test, compile_condition
from mastermerge.indices.normalisers import CACHE_SIZE, NORMALISERS, RECORD_READERS, shaper
from mastermerge.indices.notation import LEADER, Selector
from mastermerge.indices.spec import IndexSpec, in_working_order
from mastermerge.indices.text import Fields, Values, verbatim
from mastermerge.marc.record import DELIMITER, Record

FieldReader = Callable[[str], Values]
_LINKAGE = re.compile(DELIMITER + r"6\s*(\d{3})")


class _Index(NamedTuple):
    name: str
    applies: Test | None
    alternatives: list[list[tuple[str, FieldReader]]]
    derive: Callable[[Fields, dict[str, Values]], Values] | None
    first: bool


class Indexer:
    def __init__(self, specs: Mapping[str, IndexSpec]) -> None:
        self._indices = [_compile(name, specs[name]) for name in in_working_order(specs)]
        self._tags = {tag for index in self._indices for readers in index.alternatives for tag, _ in readers}
        self._plan = lru_cache(1024)(self._indices_for)
        self._unstored = [name for name, spec in specs.items() if not spec.stored]

    def describe(self, record: Record, source: str, record_id: str) -> dict[str, Values]:
        fields = _fields(record, source, record_id)
        found: dict[str, Values] = {}
        for name, applies, alternatives, derive, first in self._plan(frozenset(self._tags.intersection(fields))):
            if applies is not None and not applies(found):
                continue
            values: Values = ()
            if derive is not None:
                values = derive(fields, found)
            for readers in alternatives:
                for tag, read in readers:
                    for content in fields[tag]:
                        values += read(content)
                if values:
                    break
            if len(values) > 1:
                found[name] = values[:1] if first else tuple(sorted(set(values)))
            elif values:
                found[name] = values
        for name in self._unstored:
            found.pop(name, None)
        return found

    def _indices_for(self, tags: frozenset[str]) -> list[_Index]:
        """The work for a record with these tags. Most records lack the fields of most indices."""
        plan = []
        for index in self._indices:
            present = [[reader for reader in readers if reader[0] in tags] for readers in index.alternatives]
            if index.derive or any(present):
                plan.append(index._replace(alternatives=[readers for readers in present if readers]))
        return plan


def _fields(record: Record, source: str, record_id: str) -> Fields:
    fields = record.by_tag()
    fields[LEADER] = [record.leader]
    fields["source"] = [source]
    fields["record_id"] = [record_id]
    for content in fields.get("880", ()):
        if linkage := _LINKAGE.search(content):
            fields.setdefault(_in_original_script(linkage[1]), []).append(content)
    return fields


def _in_original_script(tag: str) -> str:
    return f"880-{tag}"


def _compile(name: str, spec: IndexSpec) -> _Index:
    alternatives = []
    for selectors in notation.parse(spec.fields) if spec.fields else []:
        readers = [(selector.tag, _field_reader(selector, spec)) for selector in selectors]
        if spec.original_script:
            readers += [(_in_original_script(tag), read) for tag, read in readers]
        alternatives.append(readers)
    return _Index(name, compile_condition(spec), alternatives, None if spec.fields else _deriver(spec), spec.first)


def _deriver(spec: IndexSpec) -> Callable[[Fields, dict[str, Values]], Values]:
    if (table := spec.table) is not None:
        return lambda fields, _: table(fields["source"][0], fields["record_id"][0])
    if spec.normaliser in RECORD_READERS:
        read = RECORD_READERS[spec.normaliser]
        return lambda fields, _: read(fields)
    shape, origins = shaper(spec), spec.of
    if spec.join:
        return lambda _, found: shape(" ".join([value for origin in origins for value in found.get(origin, ())]))
    if shape is verbatim:
        return lambda _, found: sum([found[origin] for origin in origins if origin in found], ())

    def derive(_: Fields, found: dict[str, Values]) -> Values:
        values: Values = ()
        for origin in origins:
            for value in found.get(origin, ()):
                values += shape(value)
        return values

    return derive


def _field_reader(selector: Selector, spec: IndexSpec) -> FieldReader:
    shape, normaliser = shaper(spec), NORMALISERS[spec.normaliser]
    if (positions := selector.positions) is not None:
        return lambda content: shape(content[positions])

    codes = f"[{selector.codes}]" if selector.codes else "[^0-9]"
    # A normaliser that tells subfields apart gets them with their codes.
    texts = re.compile(
        f"({DELIMITER}{codes}[^{DELIMITER}]*)" if normaliser.coded else f"{DELIMITER}{codes}([^{DELIMITER}]*)"
    ).findall
    joiner = "" if normaliser.coded else " "
    fits = None if selector.indicators == "**" else re.compile(selector.indicators.replace("*", ".")).match
    joins = normaliser.joins if spec.join is None else spec.join

    def read(content: str) -> Values:
        if fits is not None and not fits(content):
            return ()
        found = texts(content)
        if len(found) == 1:
            return shape(found[0])
        if joins and found:
            return shape(joiner.join(found))
        return tuple([value for text in found for value in shape(text)])

    return lru_cache(CACHE_SIZE)(read) if normaliser.recurs else read
