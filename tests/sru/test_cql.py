"""What a query in CQL finds, and which diagnostic a faulty one gets."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mastermerge.sru.cql import DEEPEST, LONGEST_QUERY, parse_cql
from mastermerge.sru.diagnostics import Diagnostic
from tests.sru.clients import ISBN_10, ISBN_13, ask

FOUND = {
    "salt": [1, 3],
    "caravans": [1],
    ISBN_13: [1],
    "M000000002": [2],
    "b:x7": [1],
    'cql.serverChoice = "quill 2004"': [1],
    "DC.Title ALL salt AND Author = quill": [1],
    "dc.title = quill": [],
    'dc.title = "north salt"': [1],
    'dc.title all "salt bees"': [],
    'dc.title any "north bees"': [1, 2, 4],
    'dc.title adj "salt roads"': [1],
    'dc.title cql.adj "roads salt"': [3],
    'dc.title adj "salt ro*"': [1],
    "dc.title = keep*": [2, 4],
    r"dc.title = keep\*": [],
    "dc.title =/relevant/cql.word bees": [2, 4],
    "dc.title = 鹽業": [5],
    'dc.title = "and"': [2],
    "dc.title = and": [2],
    "dc.creator = mueller": [3],
    'dc.creator adj "Marian Quill"': [1],
    "dc.subject = bees": [2],
    "dc.publisher = meadow": [2],
    "dc.date = 1995": [3],
    "dc.date = 199*": [3, 4],
    "dc.date = 1987-1995": [2, 3],
    'dc.date within "1995 2004"': [1, 3, 4],
    'dc.date any "1987 2004"': [1, 2],
    "dc.date < 1995": [2],
    "dc.date <= 1995": [2, 3],
    "dc.date > 1999": [1],
    "dc.date >= 1999": [1, 4],
    "dc.date <> 1995": [1, 2, 4],
    "dc.date < 0000": [],
    f"bath.isbn = {ISBN_10}": [1],
    'bath.isbn == "978 0 9999 0101 4"': [1],
    "bath.isbn = 97809999*": [1],
    f'bath.isbn any "9780306406157 {ISBN_13}"': [1],
    "bath.isbn = 0317-8471": [],
    "bath.issn exact 03178471": [4],
    "rec.id = M000000003": [3],
    'rec.id any "a:2 x7"': [1, 2],
    'rec.id = "(OCoLC)481516"': [1],
    "rec.id = salt": [],
    "cql.allRecords = 1": [1, 2, 3, 4, 5],
    "cql.allRecords = 1 not salt not dc.subject = bees": [4, 5],
    "bees or salt and quill": [1],
    "bees or (salt and quill)": [1, 2, 4],
    "salt not (quill or bees)": [3],
    "salt not (roads not quill)": [1],
    '> x = "info:srw/cql-context-set/1/dc-v1.1" x.subject = bees': [2],
    '> "info:srw/cql-context-set/1/dc-v1.1" subject = bees': [2],
    '"salt\'); DROP TABLE masters; --"': [],
    # As Koha writes them, with the mapping of its own example. It escapes nothing.
    'dc.author="Quill, Marian" and cql.anywhere="2004" and dc.title="The salt roads : of the north /"': [1],
    'dc.title="Who keeps the "bees"?"': [4],
    'bath.standardIdentifier="099990101x"': [1],
    'bath.standardIdentifier="0317-8471"': [4],
    '"quill" and "salt roads"': [1],
}

REFUSED = {
    "": 10,
    "salt and": 10,
    "dc.title =": 10,
    "dc.title = salt dc.creator = quill": 10,
    "s" * (LONGEST_QUERY + 1): 12,
    "(salt": 13,
    "salt)": 13,
    "(" * (DEEPEST + 1) + "salt" + ")" * (DEEPEST + 1): 13,
    "(" * LONGEST_QUERY: 13,
    'dc.title = "salt': 14,
    "marc.245 = salt": 15,
    '> dc = "urn:other" dc.title = salt': 15,
    "dc.rights = free": 16,
    "colour = red": 16,
    "dc.title near salt": 19,
    "dc.title encloses salt": 19,
    "dc.title =/stem salt": 20,
    "dc.title > salt": 22,
    'dc.title = ""': 27,
    '"--"': 27,
    "wom?n": 28,
    "s*": 29,
    "*": 29,
    "ab* " * 21: 30,
    '"^salt"': 31,
    "dc.date = soon": 36,
    'dc.date within "2004 1995"': 36,
    "dc.date > 1990-": 36,
    "a" + " and b or c" * DEEPEST: 38,
    "salt prox/distance<3 roads": 39,
    "salt and/rel.combine=sum roads": 46,
    "*alt": 49,
    "salt sortBy dc.date/sort.descending": 80,
}


@pytest.mark.parametrize(("query", "masters"), FOUND.items())
def test_a_query_finds(client, query, masters):
    assert sorted(ask(client, query).masters) == masters


@pytest.mark.parametrize(("query", "number"), REFUSED.items(), ids=[query[:40] for query in REFUSED])
def test_a_query_is_refused(query, number):
    with pytest.raises(Diagnostic) as refusal:
        parse_cql(query)
    assert refusal.value.cause == number


def test_the_whole_title_comes_before_a_master_with_more_members(client):
    assert ask(client, "dc.title = salt").masters == [1, 3]
    assert ask(client, 'dc.title = "roads salt"').masters == [3, 1]


def test_the_store_takes_the_deepest_and_the_longest_query(client):
    deepest = 'cql.anywhere any "תורה mül* 0-9999-0101-X 中国盐业"'
    for _ in range(DEEPEST):
        deepest = f'roads not title adj "bees kee*" not ({deepest})'
    assert ask(client, deepest).masters == [1, 3]
    assert ask(client, "salt" + " or x" * (LONGEST_QUERY // 5 - 1)).masters == [1, 3]
    assert ask(client, "salt" + " not x" * (LONGEST_QUERY // 6 - 1)).masters == [1, 3]
    assert ask(client, "é " * (LONGEST_QUERY // 2)).masters == []


PIECES = [*'()"/\\*?^<>=-:\x00', "salt", "ro*", "1995", "and", "or", "not", "any", "adj", "within", "dc.date", "rec.id"]
queries = st.lists(st.sampled_from([*PIECES, "bath.isbn", "title", "中", "א"]) | st.just(" "), max_size=9).map("".join)


@pytest.mark.slow
@settings(max_examples=100, deadline=None, derandomize=True)
@given(st.sampled_from(["{}", "rec.id = {}", 'dc.date = "{}"', 'title adj "{}"', "a not isbn any {}"]), queries)
def test_any_query_gets_hits_or_a_diagnostic_about_itself(client, frame, query):
    response = ask(client, frame.format(query))
    assert response.diagnostic is None or 10 <= response.diagnostic <= 49
