"""The syntax of CQL. `indexes.py` says what a clause means.

Like YAZ, this takes several words without quotation marks for one term. Koha needs that, since it does not escape
the quotation marks within a title.
"""

import re
from collections.abc import Mapping
from typing import NamedTuple

from mastermerge.search.tree import And, Not, Or, QueryTree
from mastermerge.sru.diagnostics import Cause, Diagnostic
from mastermerge.sru.indexes import CONTEXT_SETS, SERVER_CHOICE, clause_tree, find_index, is_relation

LONGEST_QUERY = 1000
DEEPEST = 8
MOST_STARS = 20

_TOKEN = re.compile(r'"(?:\\.|[^"\\])*"|<>|[<>=]=?|[()/"]|[^\s()=<>"/]+', re.DOTALL)
_SYMBOLS = ("=", "==", "<>", "<", ">", "<=", ">=")
_BOOLEANS = ("and", "or", "not", "prox")
_ENDS_A_TERM = (*_SYMBOLS, *_BOOLEANS, "sortby", "(", ")", "/", "")


class _Branch(NamedTuple):
    tree: QueryTree
    levels: int = 0
    """The levels of different operators in it. SQLite's full text can take only so many."""


def parse_cql(query: str) -> QueryTree:
    check_size(query)
    tokens = _TOKEN.findall(query)
    if '"' in tokens:
        raise Diagnostic(Cause.QUOTES, 'A quotation mark has no partner; close it, or write it as \\".')
    reader = _CqlReader(tokens)
    tree = reader.query(CONTEXT_SETS, 0).tree
    if reader.next == "sortby":
        raise no_sorting()
    if reader.next:
        raise reader.unexpected("and, or or not")
    return tree


def check_size(query: str) -> None:
    if len(query) > LONGEST_QUERY:
        raise too_long()
    if query.count("*") > MOST_STARS:
        raise Diagnostic(Cause.TOO_MANY_MASKS, f"A query has at most {MOST_STARS} stars.", MOST_STARS)


def too_long() -> Diagnostic:
    told = f"A query has at most {LONGEST_QUERY} characters; leave out some words."
    return Diagnostic(Cause.QUERY_TOO_LONG, told, LONGEST_QUERY)


def no_sorting() -> Diagnostic:
    return Diagnostic(Cause.UNSUPPORTED_SORT, "The best hits always come first; leave out the sort keys.")


class _CqlReader:
    """All booleans bind alike, from left to right."""

    def __init__(self, tokens: list[str]) -> None:
        self._ahead = ["", *reversed(tokens)]

    @property
    def next(self) -> str:
        return self._ahead[-1].lower()

    def query(self, sets: Mapping[str, str], depth: int) -> _Branch:
        while self._takes(">"):
            name = self._string()
            sets = {**sets, name.lower(): self._string()} if self._takes("=") else {**sets, "": name}
        branch = self._clause(sets, depth)
        while self.next in _BOOLEANS:
            operator = self._ahead.pop().lower()
            if operator == "prox":
                raise Diagnostic(Cause.UNSUPPORTED_PROXIMITY, "There is no prox; use adj for a phrase, or all.")
            for name in self._modifiers():
                raise Diagnostic(Cause.UNSUPPORTED_BOOLEAN_MODIFIER, "A boolean takes no modifier here.", name)
            branch = _joined(branch, operator, self._clause(sets, depth))
        return branch

    def unexpected(self, wanted: str) -> Diagnostic:
        found = repr(self._ahead[-1]) if self.next else "its end"
        cause = Cause.PARENTHESES if ")" in (self.next, wanted) else Cause.QUERY_SYNTAX
        return Diagnostic(cause, f"The query has {found} where it needs {wanted}.")

    def _clause(self, sets: Mapping[str, str], depth: int) -> _Branch:
        if self._takes("("):
            if depth == DEEPEST:
                told = f"A query has at most {DEEPEST} brackets inside each other; leave out some."
                raise Diagnostic(Cause.PARENTHESES, told)
            inner = self.query(sets, depth + 1)
            if not self._takes(")"):
                raise self.unexpected(")")
            return inner
        first = self._string()
        if not self._is_at_relation(first):
            return _Branch(clause_tree(SERVER_CHOICE, "=", [], self._term(first)))
        index, relation, modifiers = find_index(first, sets), self._ahead.pop(), self._modifiers()
        return _Branch(clause_tree(index, relation, modifiers, self._term(self._string())))

    def _is_at_relation(self, first: str) -> bool:
        if self.next in _SYMBOLS:
            return True
        if self.next in _ENDS_A_TERM:
            return False
        prefix, dot, _ = first.lower().partition(".")
        return is_relation(self.next) or bool(dot and prefix in CONTEXT_SETS)

    def _modifiers(self) -> list[str]:
        names = []
        while self._takes("/"):
            names.append(self._string())
            if self.next in _SYMBOLS:
                self._ahead.pop()
                self._string()
        return names

    def _term(self, first: str) -> str:
        parts = [first]
        while self.next not in _ENDS_A_TERM:
            parts.append(self._string())
        return " ".join(parts)

    def _string(self) -> str:
        """With its backslashes, which tell a star from a mask. Here a boolean's name is a word like any other."""
        if self.next in (*_SYMBOLS, "(", ")", "/", ""):
            raise self.unexpected("a term")
        token = self._ahead.pop()
        return token[1:-1] if token[0] == '"' else token

    def _takes(self, symbol: str) -> bool:
        return self.next == symbol and bool(self._ahead.pop())


def _joined(left: _Branch, operator: str, right: _Branch) -> _Branch:
    kind = Or if operator == "or" else And
    added = Not(right.tree) if operator == "not" else right.tree
    if left.levels and isinstance(left.tree, kind):
        joined = _Branch(kind((*left.tree.parts, added)), max(left.levels, right.levels + 1))
    else:
        joined = _Branch(kind((left.tree, added)), max(left.levels, right.levels) + 1)
    if joined.levels > DEEPEST:
        told = f"A query has at most {DEEPEST} levels of 'and' and 'or'; put the clauses with the same one together."
        raise Diagnostic(Cause.TOO_MANY_BOOLEANS, told, DEEPEST)
    return joined
