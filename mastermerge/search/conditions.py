"""Turning a query into conditions on terms. There are several tiers of them, and the first finds the best hits."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import assert_never

from mastermerge.indices.normalisers.identifiers import isbn
from mastermerge.search.spellings import as_stem, is_unspaced, pieces, spellings, units, with_prefixes
from mastermerge.search.terms import TermKind, as_printed, number_terms, term, whole_title, year_terms
from mastermerge.search.tree import And, EveryMaster, InField, Not, Or, Phrase, QueryTree, SearchField, Word, YearRange
from mastermerge.store.full_text import AllOf, AnyOf, TermCondition, TermRun, Without

_FIRST_YEAR, _LAST_YEAR = 1000, 2099
_LABEL = re.compile(r"^\s*(?:is[bsm]n(?:-1[03])?|lccn|oclc|doi)\b[:\s]*", re.IGNORECASE)
_ISBN_IN_TEXT = re.compile(r"(?:\bisbn(?:-1[03])?:? *)?\b(\d[\d‐-—-]{8,15}[\dX])\b", re.IGNORECASE)
_EVERYTHING = term(TermKind.EVERY_MASTER)
_NOTHING = term(TermKind.MASTER, 0)

MastersNamed = Callable[[str], Sequence[int]]
"""Looks up the masters that an id leads to."""


def text_tiers(query: str) -> list[TermCondition]:
    """Plain text as a number, as a whole title, as words in titles and names, and as words anywhere."""
    tiers = _as_number(query)
    if not _isbns_in(query) and (prominent := list(_words(query, TermKind.PROMINENT))):
        tiers += [whole_title(query), AllOf(prominent)]
    return [*tiers, AllOf(anywhere)] if (anywhere := _anywhere(query)) else tiers


def tree_tiers(tree: QueryTree, named: MastersNamed) -> list[TermCondition]:
    """Best are the hits whose title is just the words asked for, then those that have them in a title or a name."""
    wanted = _condition(tree, None, named)
    if wanted is None:
        return []
    asked = list(_ranking_words(tree))
    prominent = [one for word in asked for one in _words(word.text, TermKind.PROMINENT, truncated=word.truncated)]
    title = whole_title(" ".join(word.text for word in asked))
    return [AllOf([title, wanted]), AllOf([*prominent, wanted]), wanted] if prominent else [wanted]


def in_years(years: YearRange) -> TermCondition:
    first, last = max(years.first or 0, _FIRST_YEAR), _LAST_YEAR if years.last is None else min(years.last, _LAST_YEAR)
    return AnyOf(year_terms(first, last) or [_NOTHING])


def _condition(tree: QueryTree, field: SearchField | None, named: MastersNamed) -> TermCondition | None:
    """None for a part that asks for nothing, such as a dash."""
    match tree:
        case Word() | Phrase():
            return _text_condition(tree, field, named)
        case InField():
            return _condition(tree.query, tree.field, named)
        case YearRange():
            return in_years(tree)
        case Or():
            parts = [part for one in tree.parts if (part := _condition(one, field, named))]
            return AnyOf(parts) if parts else None
        case And():
            parts = [part for one in tree.parts if (part := _condition(one, field, named))]
            unwanted = [part.unwanted for part in parts if isinstance(part, Without) and part.wanted == _EVERYTHING]
            wanted = [part for part in parts if not (isinstance(part, Without) and part.wanted == _EVERYTHING)]
            if unwanted:
                return Without(AllOf(wanted or [_EVERYTHING]), AnyOf(unwanted))
            return AllOf(wanted) if wanted else None
        case Not():
            inner = _condition(tree.query, field, named)
            return Without(_EVERYTHING, inner) if inner else None
        case EveryMaster():
            return _EVERYTHING
        case _:
            assert_never(tree)


def _text_condition(tree: Word | Phrase, field: SearchField | None, named: MastersNamed) -> TermCondition | None:
    asked = [tree] if isinstance(tree, Word) else tree.words
    if not asked:
        return None
    text, truncated = " ".join(word.text for word in asked), asked[-1].truncated
    if field is SearchField.ID:
        return _id(text, named, truncated=truncated)
    kind = TermKind[field.name] if field else TermKind.WORD
    if field in (SearchField.ISBN, SearchField.ISSN):
        whole = isbn(text) if field is SearchField.ISBN and not truncated else ()
        return AnyOf(
            [TermRun([term(kind, one)], {0} if truncated else ()) for one in (*whole, *as_printed(text))] or [_NOTHING]
        )
    is_plain = field is None and not truncated
    if isinstance(tree, Phrase):
        found = _phrase(asked, kind)
    else:
        parts = _anywhere(text) if is_plain else list(_words(text, kind, truncated=truncated))
        found = AllOf(parts) if parts else None
    return AnyOf([found, *_as_number(text)]) if found and is_plain else found


def _as_number(text: str) -> list[TermCondition]:
    bare = _LABEL.sub("", text)
    number = number_terms(bare) if re.search(r"\d", bare) else []
    isbns = isbn(bare) if re.fullmatch(r"[\d\sXx.‐-—-]+(?:\(.*\))?", bare) else ()
    return [*([AllOf(number)] if number else []), *(term(TermKind.NUMBER, one) for one in isbns)]


def _id(text: str, named: MastersNamed, *, truncated: bool) -> TermCondition:
    number = number_terms(text) or [_NOTHING]
    if truncated:
        return AllOf([TermRun(number[:1], {0}), *number[1:]])
    return AnyOf([AllOf(number), *(term(TermKind.MASTER, master) for master in named(text))])


def _phrase(asked: Sequence[Word], kind: TermKind) -> TermCondition | None:
    runs = []
    for spelling in (0, -1):
        run: list[str] = []
        stems = set()
        for word in asked:
            run += (own := units(spellings(word.text)[spelling]))
            if word.truncated and own:
                stems.add(len(run) - 1)
        for first in with_prefixes(run[0]) if run else ():
            for last in as_stem(run[-1]) if len(run) > 1 and len(run) - 1 in stems else run[-1:]:
                forms = [first, *run[1:-1], last][: len(run)]
                runs.append(TermRun(tuple(term(kind, form) for form in forms), frozenset(stems)))
    return AnyOf(list(dict.fromkeys(runs))) if runs else None


def _anywhere(text: str) -> list[TermCondition]:
    rest = _ISBN_IN_TEXT.sub(lambda found: " " if isbn(found[1]) else found[0], text)
    return [*(term(TermKind.NUMBER, number) for number in _isbns_in(text)), *_words(rest, TermKind.WORD)]


def _isbns_in(text: str) -> list[str]:
    return [number for found in _ISBN_IN_TEXT.findall(text) for number in isbn(found)]


def _words(text: str, kind: TermKind, *, truncated: bool = False) -> Iterator[TermCondition]:
    """A condition for each word, which any of its spellings meets."""
    spelt = list(zip(*spellings(text), strict=True))
    for place, word in enumerate(spelt, 1):
        if kind not in (TermKind.WORD, TermKind.PROMINENT) and is_unspaced(word[0]):
            # The fields of a search have no pairs of characters.
            yield AnyOf([TermRun([term(kind, unit) for unit in units([form])]) for form in word])
            continue
        cut = list(zip(*map(pieces, word), strict=True))
        for at, piece in enumerate(cut, 1):
            forms = list(dict.fromkeys(form for one in piece for form in with_prefixes(one)))
            if truncated and (place, at) == (len(spelt), len(cut)):
                yield AnyOf([TermRun([term(kind, stem)], {0}) for form in forms for stem in as_stem(form)])
            else:
                number = [term(TermKind.NUMBER, forms[0])] if kind is TermKind.WORD and forms[0].isdecimal() else []
                yield AnyOf([*(term(kind, form) for form in forms), *number])


def _ranking_words(tree: QueryTree) -> Iterator[Word]:
    """The words that every hit has, and that may be of a title or a name."""
    match tree:
        case Word():
            yield tree
        case Phrase():
            yield from tree.words
        case InField(field=SearchField.TITLE | SearchField.AUTHOR):
            yield from _ranking_words(tree.query)
        case And():
            yield from (word for part in tree.parts for word in _ranking_words(part))
