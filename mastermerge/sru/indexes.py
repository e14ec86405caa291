"""CQL's indexes and relations, and the search that a clause of them stands for."""

import re
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from mastermerge.errors import UsageError
from mastermerge.search.parsing import SHORTEST_STEM, parse_years
from mastermerge.search.tree import And, EveryMaster, InField, Or, Phrase, QueryTree, SearchField, Word, YearRange
from mastermerge.sru.diagnostics import Cause, Diagnostic
from mastermerge.vocabulary.folding import words

CONTEXT_SETS = {
    "cql": "info:srw/cql-context-set/1/cql-v1.2",
    "dc": "info:srw/cql-context-set/1/dc-v1.1",
    "bath": "http://zing.z3950.org/cql/bath/2.0/",
    "rec": "info:srw/cql-context-set/2/rec-1.1",
}
_SET_NAMES = {identifier: name for name, identifier in CONTEXT_SETS.items()} | {
    "info:srw/cql-context-set/1/cql-v1.1": "cql",
    "info:srw/cql-context-set/1/cql-v2.0": "cql",
    "info:srw/cql-context-set/2/rec-1.0": "rec",
}

_FOR_WORDS = ("=", "all", "any", "adj")
_FOR_NUMBERS = (*_FOR_WORDS, "==")
_FOR_YEARS = (*_FOR_NUMBERS, "<", "<=", ">", ">=", "<>", "within")
_RELATIONS_OF_1_1 = {"scr": "=", "exact": "=="}
# These ask for what the search does anyway.
_USUAL_MODIFIERS = ("relevant", "word", "masked", "ignorecase", "ignoreaccents", "number", "isodate")
_ESCAPED = re.compile(r"\\(.)", re.DOTALL)
_OUR_ID = re.compile(r"[MmWw][0-9]{9,}|[^\s:]+:\S+")


class CqlIndex(NamedTuple):
    title: str
    names: str
    """With blanks between them. The first is the usual one, and the others are what some clients send."""
    relations: Sequence[str]
    read: Callable[[str, Sequence[Word]], QueryTree]
    """Takes the relation and the term's words."""


def _text(field: SearchField | None, relation: str, asked: Sequence[Word]) -> QueryTree:
    tree = Phrase(tuple(asked)) if relation == "adj" else _combined(relation, asked)
    if field:
        return InField(field, tree)
    is_id = len(asked) == 1 and _OUR_ID.fullmatch(asked[0].text)
    return Or((tree, InField(SearchField.ID, tree))) if is_id else tree


def _numbers(fields: Sequence[SearchField], relation: str, asked: Sequence[Word]) -> QueryTree:
    """A number may have blanks in it, so only `all` and `any` take a list."""
    if relation not in ("all", "any"):
        asked = [Word(" ".join(word.text for word in asked), asked[-1].truncated)]
    return _combined(relation, [_combined("any", [InField(field, word) for field in fields]) for word in asked])


def _years(relation: str, asked: Sequence[Word]) -> QueryTree:
    texts = [word.text + "*" * word.truncated for word in asked]
    if relation in ("all", "any"):
        return _combined(relation, [_year_range(text) for text in texts])
    years = _year_range(("-" if relation == "within" and len(texts) == 2 else " ").join(texts))
    if relation not in ("<", "<=", ">", ">=", "<>"):
        return years
    if years.first is None or years.last is None:
        raise Diagnostic(Cause.INVALID_TERM, f"{relation} needs a year, such as 1995.")
    before, after = YearRange(None, years.first - 1), YearRange(years.last + 1, None)
    ranges: dict[str, QueryTree] = {
        "<": before,
        "<=": YearRange(None, years.last),
        ">": after,
        ">=": YearRange(years.first, None),
        "<>": Or((before, after)),
    }
    return ranges[relation]


def _year_range(text: str) -> YearRange:
    try:
        return parse_years(text)
    except UsageError as error:
        raise Diagnostic(Cause.INVALID_TERM, str(error)) from None


def _combined(relation: str, parts: Sequence[QueryTree]) -> QueryTree:
    return parts[0] if len(parts) == 1 else (Or if relation == "any" else And)(tuple(parts))


def _of_words(title: str, names: str, field: SearchField | None) -> CqlIndex:
    return CqlIndex(title, names, _FOR_WORDS, partial(_text, field))


def _of_numbers(title: str, names: str, *fields: SearchField) -> CqlIndex:
    return CqlIndex(title, names, _FOR_NUMBERS, partial(_numbers, fields))


SERVER_CHOICE = _of_words(
    "Any word or number", "cql.serverChoice cql.anywhere cql.anyIndexes cql.allIndexes cql.keywords", None
)
INDEXES = (
    SERVER_CHOICE,
    _of_words("Title", "dc.title", SearchField.TITLE),
    _of_words("Creator", "dc.creator dc.author dc.contributor bath.name bath.author", SearchField.AUTHOR),
    _of_words("Subject", "dc.subject", SearchField.SUBJECT),
    _of_words("Publisher", "dc.publisher", SearchField.PUBLISHER),
    CqlIndex("Year of publication", "dc.date", _FOR_YEARS, _years),
    _of_numbers("ISBN", "bath.isbn", SearchField.ISBN),
    _of_numbers("ISSN", "bath.issn", SearchField.ISSN),
    _of_numbers("Master id or record number", "rec.id rec.identifier", SearchField.ID),
    _of_numbers(
        "Standard number", "dc.identifier bath.standardIdentifier", SearchField.ID, SearchField.ISBN, SearchField.ISSN
    ),
    CqlIndex("Every master", "cql.allRecords", _FOR_NUMBERS, lambda relation, asked: EveryMaster()),
)
_BY_NAME = {name: index for index in INDEXES for name in index.names.lower().split()}
_WITHOUT_PREFIX = {name.partition(".")[2]: index for name, index in _BY_NAME.items()}


def find_index(name: str, sets: Mapping[str, str]) -> CqlIndex:
    """`sets` has the identifier for each prefix. Under "", it may name the set of the indexes without a prefix."""
    prefix, _, own = name.lower().rpartition(".")
    if prefix == "srw":  # CQL 1.0's name for the set cql.
        prefix = "cql"
    if not prefix and prefix not in sets:
        index = _WITHOUT_PREFIX.get(own)
    elif known := _SET_NAMES.get(sets.get(prefix, "")):
        index = _BY_NAME.get(f"{known}.{own}")
    else:
        told = f"The context sets are {', '.join(CONTEXT_SETS)}."
        raise Diagnostic(Cause.UNSUPPORTED_CONTEXT_SET, told, sets.get(prefix, prefix))
    if index is None:
        usual = ", ".join(index.names.split()[0] for index in INDEXES)
        raise Diagnostic(Cause.UNSUPPORTED_INDEX, f"There is no index {name!r}; the indexes are {usual}.", name)
    return index


def is_relation(name: str) -> bool:
    return _plain_name(name) in (*_FOR_YEARS, *_RELATIONS_OF_1_1, "encloses")


def clause_tree(index: CqlIndex, relation: str, modifiers: Sequence[str], term: str) -> QueryTree:
    name = _RELATIONS_OF_1_1.get(_plain_name(relation), _plain_name(relation))
    if name not in index.relations:
        usual = index.names.split()[0]
        told = f"The relations of {usual} are {', '.join(index.relations)}."
        if name in _FOR_YEARS:
            raise Diagnostic(Cause.RELATION_AND_INDEX, told, f"{usual} {relation}")
        raise Diagnostic(Cause.UNSUPPORTED_RELATION, told, relation)
    for modifier in modifiers:
        if _plain_name(modifier) not in _USUAL_MODIFIERS:
            raise Diagnostic(Cause.UNSUPPORTED_RELATION_MODIFIER, f"There is no modifier {modifier!r}.", modifier)
    asked = [_word(text) for text in term.split()]
    if not any(words(word.text) for word in asked):
        raise Diagnostic(Cause.EMPTY_TERM, "A term needs a letter or a digit.")
    return index.read(name, asked)


def _plain_name(name: str) -> str:
    return name.lower().removeprefix("cql.")


def _word(text: str) -> Word:
    """A question mark that is not inside a word is punctuation, because clients do not escape those of a title."""
    marks = _ESCAPED.sub("_", text)
    if "^" in marks:
        raise Diagnostic(Cause.UNSUPPORTED_ANCHOR, "A term cannot be anchored; leave out ^, or write \\^.", "^")
    if re.search(r"\w\?+\w", marks):
        raise Diagnostic(Cause.UNSUPPORTED_MASK, "The only mask is * at the end of a word.", "?")
    if "*" not in marks:
        return Word(_ESCAPED.sub(r"\1", text))
    if "*" in marks.rstrip(",;.").rstrip("*"):
        raise Diagnostic(Cause.MASK_POSITION, "A * can only end a word; write \\* for a real star.", text)
    stem = _ESCAPED.sub(r"\1", text.rstrip(",;.").rstrip("*"))
    if len("".join(words(stem)[-1:])) < SHORTEST_STEM:
        told = f"Give at least {SHORTEST_STEM} letters before a *."
        raise Diagnostic(Cause.MASKED_WORD_TOO_SHORT, told, SHORTEST_STEM)
    return Word(stem, truncated=True)
