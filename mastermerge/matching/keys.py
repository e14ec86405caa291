"""Keys, which propose candidates."""

from collections.abc import Mapping
from itertools import islice, product

from mastermerge.indices.conditions import compile_condition
from mastermerge.indices.shaping import shaper
from mastermerge.indices.values import IndexSet, Values
from mastermerge.matching.dividers import Divider, dividers, first_parting
from mastermerge.matching.spec import DividerSpec, KeyPart, KeySpec
from mastermerge.vocabulary.words import Vocabulary

# A record for a large set can list hundreds of ISBNs; two such parts in one key must not multiply without end.
MOST_TEXTS = 200


class _CompiledPart:
    def __init__(self, spec: KeyPart, vocabulary: Vocabulary) -> None:
        self.index = spec.index
        self._shape = shaper(spec, vocabulary) if spec.model_fields_set - {"index", "optional"} else None
        self._without: Values = ("",) if spec.optional else ()
        self.is_plain = self._shape is None and not spec.optional

    def texts(self, description: IndexSet) -> Values:
        values = description.get(self.index, ())
        if (shape := self._shape) is not None:
            values = shape(values[0]) if len(values) == 1 else tuple([t for value in values for t in shape(value)])
        return values or self._without


class Key:
    def __init__(
        self, name: str, spec: KeySpec, divider_specs: Mapping[str, DividerSpec], vocabulary: Vocabulary
    ) -> None:
        self.name = name
        self.dividers: list[Divider] = [
            each for name in spec.divide_by for each in dividers(name, divider_specs, vocabulary)
        ]
        self._applies = compile_condition(spec)
        self._needed = {part.index for part in spec.parts if not part.optional}
        self._parts = [_CompiledPart(part, vocabulary) for part in spec.parts]

    def texts(self, description: IndexSet) -> Values:
        """One text for each combination of the parts' values."""
        if not description.keys() >= self._needed or (self._applies is not None and not self._applies(description)):
            return ()
        parts = [description[part.index] if part.is_plain else part.texts(description) for part in self._parts]
        texts = parts[0] if len(parts) == 1 else tuple(map(":".join, islice(product(*parts), MOST_TEXTS)))
        return tuple(dict.fromkeys(texts)) if len(texts) > 1 else texts

    def divided_by(self, a: IndexSet, b: IndexSet) -> Divider | None:
        """The first divider that keeps the two from being candidates under this key."""
        return first_parting(self.dividers, a, b)

    def proposes(self, a: IndexSet, b: IndexSet) -> bool:
        texts = self.texts(a)
        if not texts:
            return False
        for part in self._parts:
            if a.get(part.index) != b.get(part.index):
                if set(texts).isdisjoint(self.texts(b)):
                    return False
                break
        return (self._applies is None or self._applies(b)) and self.divided_by(a, b) is None
