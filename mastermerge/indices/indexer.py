"""From a record to its indices."""

import re
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache

from mastermerge.indices import notation
from mastermerge.indices.conditions import compile_condition
from mastermerge.indices.normalisers import CACHE_SIZE, NORMALISERS, RECORD_READERS, shaper
from mastermerge.indices.notation import LEADER, Selector
from mastermerge.indices.spec import IndexSpec, in_working_order
from mastermerge.indices.text import Fields, Values, verbatim
from mastermerge.marc.record import DELIMITER, Record

FieldReader = Callable[[str], Values]
_LINKAGE = re.compile(DELIMITER + r"6\s*(\d{3})")


Indices = dict[str, Values]
Batch = Sequence[tuple[Fields, Indices]]
"""Each record's fields, and its indices so far."""

Step = Callable[[Batch], None]


class Indexer:
    """Works out one index for a whole batch, then the next. That costs far less than going record by record."""

    def __init__(self, specs: Mapping[str, IndexSpec]) -> None:
        self._steps = [(compile_condition(specs[name]), _step(name, specs[name])) for name in in_working_order(specs)]
        self._unstored = [name for name, spec in specs.items() if not spec.stored]

    def describe(self, record: Record, source: str, record_id: str) -> Indices:
        return self.describe_all([(record, source, record_id)])[0]

    def describe_all(self, named: Sequence[tuple[Record, str, str]]) -> list[Indices]:
        batch: Batch = [(_fields(*one), {}) for one in named]
        for applies, step in self._steps:
            step(batch if applies is None else [one for one in batch if applies(one[1])])
        for _, found in batch:
            for name in self._unstored:
                if name in found:
                    del found[name]
        return [found for _, found in batch]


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


def _step(name: str, spec: IndexSpec) -> Step:
    if spec.fields:
        return _from_fields(name, spec, spec.fields)
    if (table := spec.table) is not None:
        return _from_record(name, spec, lambda fields: table(fields["source"][0], fields["record_id"][0]))
    if spec.normaliser in RECORD_READERS:
        return _from_record(name, spec, RECORD_READERS[spec.normaliser])
    return _from_indices(name, spec)


def _settled(values: Values, first: bool) -> Values:
    return values[:1] if first else tuple(sorted(set(values)))


def _from_fields(name: str, spec: IndexSpec, fields: str) -> Step:
    alternatives, first = [], spec.first
    for selectors in notation.parse(fields):
        readers = [(selector.tag, _field_reader(selector, spec)) for selector in selectors]
        if spec.original_script:
            readers += [(_in_original_script(tag), read) for tag, read in readers]
        alternatives.append(readers)

    def step(batch: Batch) -> None:
        for place, readers in enumerate(alternatives):
            if place:
                batch = [one for one in batch if name not in one[1]]
            for tag, read in readers:
                for fields, found in batch:
                    if tag in fields:
                        for content in fields[tag]:
                            if values := read(content):
                                if name in found:
                                    values = found[name] + values
                                found[name] = _settled(values, first) if len(values) > 1 else values

    return step


def _from_record(name: str, spec: IndexSpec, read: Callable[[Fields], Values]) -> Step:
    def step(batch: Batch) -> None:
        for fields, found in batch:
            if values := read(fields):
                found[name] = _settled(values, spec.first) if len(values) > 1 else values

    return step


def _from_indices(name: str, spec: IndexSpec) -> Step:
    shape, origins, joins, first = shaper(spec), spec.of, spec.join, spec.first

    @lru_cache(CACHE_SIZE)
    def derive(given: Values) -> Values:
        values = shape(" ".join(given)) if joins else given if shape is verbatim else sum(map(shape, given), ())
        return _settled(values, first) if len(values) > 1 else values

    def step(batch: Batch) -> None:
        for _, found in batch:
            given: Values = ()
            for origin in origins:
                if origin in found:
                    given += found[origin]
            if given and (values := derive(given)):
                found[name] = values

    return step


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
