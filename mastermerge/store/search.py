"""The store's own full text: FTS5 in SQLite, a tsvector under a GIN index in PostgreSQL.

Both are handed finished terms, made of letters, digits and underscores, so that both find exactly the same.
"""

from collections.abc import Mapping, Sequence

from sqlalchemy import column, select, table, text

from mastermerge.store.console_schema import search_entries, search_marks
from mastermerge.store.packing import compress, decompress
from mastermerge.store.schema import Number
from mastermerge.store.transaction import Reading, Writing

Wanted = Sequence[Sequence[str]]
"""A master is found if it has one of the terms of every group."""


def put_terms(tx: Writing, terms: Mapping[int, str], revision: int) -> None:
    """Replace the terms of masters. They are separated by blanks; none takes the master out."""
    present = {master: own for master, own in sorted(terms.items()) if own}
    run = tx.connection.exec_driver_sql
    if tx.is_postgresql:
        run("DELETE FROM search_words WHERE master = ANY(%s)", (list(terms),))
        run(
            "INSERT INTO search_words SELECT master, array_to_tsvector(string_to_array(terms, ' ')) "
            "FROM unnest(%s::bigint[], %s::text[]) AS given (master, terms)",
            (list(present), list(present.values())),
        )
    else:
        query = select(search_entries.c.master, search_entries.c.terms).where(tx.among(search_entries.c.master, terms))
        if former := [(master, decompress(packed).decode()) for master, packed in tx.rows(query)]:
            run("INSERT INTO search_words (search_words, rowid, terms) VALUES ('delete', ?, ?)", former)
        if present:
            run("INSERT INTO search_words (rowid, terms) VALUES (?, ?)", list(present.items()))
    tx.delete_among(search_entries.c.master, terms)
    rows = [(master, revision, None if tx.is_postgresql else compress(own.encode())) for master, own in present.items()]
    tx.insert(search_entries, "master revision terms", rows)


def clear_terms(tx: Writing) -> None:
    emptying = "INSERT INTO search_words (search_words) VALUES ('delete-all')"
    tx.execute(text("DELETE FROM search_words" if tx.is_postgresql else emptying))
    tx.execute(search_entries.delete())
    tx.execute(search_marks.delete())


def masters_with(tx: Reading, wanted: Wanted, most: int, among: Sequence[int] | None = None) -> Sequence[int]:
    if tx.is_postgresql:
        master, matching, (quote, either, both) = "master", "terms @@ CAST(:wanted AS tsquery)", ("'", " | ", " & ")
    else:
        master, matching, (quote, either, both) = "rowid", "search_words MATCH :wanted", ('"', " OR ", " AND ")
    expression = both.join(f"({either.join(quote + term + quote for term in group)})" for group in wanted)
    number = column(master, Number)
    query = select(number).select_from(table("search_words")).where(text(matching).bindparams(wanted=expression))
    return tx.column((query if among is None else query.where(tx.among(number, among))).limit(most))
