"""Asking `match`, and then holding its answers against a real load."""

import io

from mastermerge.catalogue.deliveries.load import Delivery
from mastermerge.catalogue.deliveries.receive import Terms, receive_all
from mastermerge.catalogue.lookup import find_master
from mastermerge.catalogue.match.match import match_records
from mastermerge.catalogue.match.reasons import MOST_MEMBERS
from mastermerge.catalogue.review.pairs import doubts
from mastermerge.reading.files import read_stream
from mastermerge.store.names import master_id
from tests.catalogues import as_file


def delivery(source, data):
    return Delivery(source, "test", read_stream(io.BytesIO(data), "test"))


def matched(library, bench, source, *records, **options):
    return match_records(library.catalogue, [delivery(source, as_file(records))], bench, **options)


def match_and_load(library, bench, source, *records):
    return match_and_load_file(library, bench, source, as_file(records))


def match_and_load_file(library, bench, source, data):
    """The answers, once the load has borne them out."""
    catalogue = library.catalogue
    with catalogue.database.read() as tx:
        last = master_id(tx.state["last_master"])
    before = library.ids()
    answers = match_records(catalogue, [delivery(source, data)], bench).records
    list(receive_all(catalogue, [delivery(source, data)], Terms(force=True)))
    catalogue.settle()
    after = library.ids()
    with catalogue.database.read() as tx:
        leads_to = {old: master_id(find_master(tx, old)) for old in set(before.values())}
        in_review = {tuple(sorted(map(master_id, doubt.masters))) for doubt in doubts(tx)}
    for answer in (one for one in answers if one.result not in ("skipped", "rejected")):
        master = after[answer.record]
        others = sorted(name for name in after if after[name] == master and name != answer.record)
        assert answer.master == (master if master <= last else None), answer
        assert (answer.members, answer.member_count) == (others[:MOST_MEMBERS], len(others)), answer
        assert answer.absorbs == sorted(old for old, new in leads_to.items() if new == master != old), answer
        for other in answer.probable:
            theirs = after[other.partner]
            assert master != theirs and other.master == (theirs if theirs <= last else None), answer
            assert library.decisions() or tuple(sorted((master, theirs))) in in_review, answer
    return answers
