"""Crowds cost no more than their size, find their duplicates, and give one answer."""

from itertools import combinations
from random import Random

import pytest

from mastermerge.catalogue.explain import explain_pair
from mastermerge.catalogue.remerge.differences import against_rebuild
from mastermerge.catalogue.status import status
from mastermerge.engine.stages import runner
from mastermerge.reports.catalogue_report import catalogue_report
from mastermerge.reports.output import render
from mastermerge.rules import Rules
from mastermerge.store.queue import Stage
from tests.catalogues import Library, book, deletion
from tests.crowds import column, linked_pairs, photograph, popular, serial, untitled, with_crowds_of, word
from tests.engine.test_stages import prepared

PROFILES = ["default", "default-0.1", "shared-print", "swissbib", "kobv", "gvi", "knihovny"]
CROWDS = {
    "serial": serial,
    "column": column,
    "photograph": photograph,
    "untitled": untitled,
    "popular book": popular,
    "each with its own subtitle": lambda id: popular(id, title=f"The salt roads of the north :$b{word(id)}"),
    "each with its own publisher": lambda id: popular(id, publisher=word(id), isbn="9780306406157"),
    "each linked to its own e-book": lambda id: popular(id, f"776 08 $w(OCoLC){900_000 + id}"),
    "each in its own series": lambda id: book(id, f"490 0_ $aOccasional papers ;$v{id}", f"010 __ $a{85_000_000 + id}"),
    "thin records between editions": lambda id: popular(id, year=(None, "1984", "2004")[id % 3]),
}


@pytest.fixture
def small(tmp_path):
    with Library(str(tmp_path / "small.db"), **with_crowds_of(4)) as library:
        yield library


def sizes(library):
    return sorted((len(names.split()) for names in library.clusters()), reverse=True)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "profile"),
    [*((kind, "default") for kind in CROWDS), *(("each with its own publisher", name) for name in PROFILES[3:])],
)
def test_comparisons_grow_with_the_number_of_records_and_not_with_its_square(kind, profile, tmp_path, monkeypatch):
    made, evaluate = [], Rules.evaluate
    monkeypatch.setattr(Rules, "evaluate", lambda *pair: made.append(1) or evaluate(*pair))
    counts = []
    for size in (50, 150):
        with Library(str(tmp_path / f"{size}.db"), **with_crowds_of(2, profile)) as library:
            library.load("a", *map(CROWDS[kind], range(1, size + 1)))
        counts.append(len(made))
        made.clear()
    assert 0 < counts[1] < 4.5 * counts[0]


def test_a_crowd_of_duplicates_is_one_cluster(small):
    small.load("a", *map(serial, range(40)))
    assert sizes(small) == [40]


def test_duplicates_within_a_crowd_of_other_things_merge(small):
    small.load("a", *map(untitled, range(1, 31)), *map(column, range(31, 61)))
    small.load("b", untitled(1, 7, "300 __ $c24 cm."), column(2, 44, "100 1_ $aQuill, Marian."), column(3, 50))
    assert [names for names in small.clusters() if " " in names] == ["a:44 b:2", "a:50 b:3", "a:7 b:1"]


def test_a_veto_holds_between_records_that_were_never_compared(small):
    small.load("a", *map(serial, range(40)))
    small.load(
        "b", serial(40, "022 __ $a0317-8471"), serial(41, "776 08 $w(OCoLC)1017"), serial(77, "022 __ $a2049-3630")
    )
    ids = small.ids()
    assert ids["b:40"] != ids["b:77"]
    assert ids["b:41"] != ids["a:17"]


def test_thin_records_in_a_crowd_join_neither_of_two_editions(small):
    years = (None, "1984", "2004")
    small.load("a", *[popular(id, year=years[id % 3]) for id in range(60)])
    ids = small.ids()
    masters = [{ids[f"a:{id}"] for id in range(first, 60, 3)} for first in range(3)]
    assert len(masters[1]) == len(masters[2]) == 1
    assert all(one.isdisjoint(other) for one, other in combinations(masters, 2))


def test_the_report_lists_a_crowd_until_it_has_shrunk(small):
    small.load("a", *map(photograph, range(1, 13)), photograph(13, 1))
    report = catalogue_report(small.catalogue)
    assert report.records_in_crowds == 13
    assert {(one.key, one.records, one.masters, one.example) for one in report.crowds} >= {("matchkey", 13, 12, "a:1")}
    assert "13 records are in crowds" in render(report, "html").decode()
    small.delete(*[f"a:{id}" for id in range(5, 13)])
    assert catalogue_report(small.catalogue).crowds == []


def test_explain_says_that_two_records_of_a_crowd_were_not_compared(small):
    small.load("a", *[popular(id, publisher=word(id), isbn="9780306406157", pages=None) for id in range(1, 5)])
    small.load("a", *[popular(id, pages=(312, 330)[id % 2], isbn="9780306406157") for id in range(5, 41)])
    linked = {pair for pair, _ in linked_pairs(small)}
    pairs = [(f"a:{even}", f"a:{odd}") for even in (6, 8, 10) for odd in range(5, 41, 2)]
    unlinked = next(pair for pair in pairs if frozenset(pair) not in linked)
    outcome = explain_pair(small.catalogue, *unlinked).outcome
    assert "They were not compared with each other, because they are in a crowd" in outcome


def test_a_cluster_stops_growing_when_a_veto_cannot_be_ruled_out(small):
    small.load("a", *map(CROWDS["each linked to its own e-book"], range(60)))
    assert 1 < len(sizes(small)) < 60
    ids = small.ids()
    apart = [sorted(pair) for pair, merges in linked_pairs(small) if merges and len(set(map(ids.get, pair))) == 2]
    assert "more than 40 forms" in explain_pair(small.catalogue, *min(apart)).reason


def test_a_crowd_that_loses_a_member_while_it_is_divided_is_divided_again(small):
    small.deliver("a", *map(serial, range(12)))
    runner.commit(small.catalogue.context, Stage.LINK, prepared(small, Stage.LINK))
    slow = prepared(small, Stage.DIVIDE)
    small.deliver("a", deletion(0))
    runner.commit(small.catalogue.context, Stage.DIVIDE, slow)
    assert status(small.catalogue).pending["divide"]
    small.catalogue.settle()
    assert sizes(small) == [11]


def test_a_crowd_is_not_clustered_before_it_is_divided(small):
    small.deliver("a", *map(serial, range(12)))
    for stage in (Stage.LINK, Stage.CLUSTER):
        runner.commit(small.catalogue.context, stage, prepared(small, stage))
    small.catalogue.settle()
    assert sorted(small.published()) == [1]


def any_record(id, dice):
    if dice.random() < 0.15:
        return dice.choice([serial, photograph, untitled])(id)
    changes = {
        "year": dice.choice([None, "1984", "2004", "2004", "2005"]),
        "pages": dice.choice([None, 312, 312, 315, 320]),
        "isbn": dice.choice([None, None, "9780306406157"]),
    }
    more = dice.choice([[], [], [], ["250 __ $a2nd ed."], [f"776 08 $w(OCoLC){1000 + dice.randrange(30)}"]])
    return popular(id, *more, **changes) if dice.random() < 0.7 else book(id, *more, **changes)


def live_through(library, seed, steps):
    """Deliveries and deletions at random, with the stages run out of turn. Returns the live records."""
    dice, live = Random(seed), {}
    for step in range(steps):
        source = dice.choice("abc")
        leaving = [id for own, id in live if own == source and dice.random() < (0.8 if step % 4 == 3 else 0.1)]
        coming = {id: any_record(id, dice) for id in dice.sample(range(30), dice.randrange(1, 14)) if id not in leaving}
        library.deliver(source, *coming.values(), *map(deletion, leaving), force=True)
        live = {name: one for name, one in live.items() if name[0] != source or name[1] not in leaving}
        live.update({(source, id): one for id, one in coming.items()})
        if dice.random() < 0.5:
            library.catalogue.settle()
    library.catalogue.settle()
    return live


def assert_one_answer(library, live, settings, tmp_path):
    with Library(str(tmp_path / "at-once.db"), **settings) as at_once:
        for source in "cba":
            at_once.deliver(source, *[one for name, one in sorted(live.items(), reverse=True) if name[0] == source])
        at_once.catalogue.settle()
        assert linked_pairs(library) == linked_pairs(at_once)
        assert library.clusters() == at_once.clusters()
    rules = library.catalogue.rules
    index_sets = {f"{source}:{id}": rules.describe(one, source, str(id)) for (source, id), one in live.items()}
    for names in library.clusters():
        assert not any(rules.evaluate(index_sets[a], index_sets[b]).veto for a, b in combinations(names.split(), 2))


@pytest.mark.slow
@pytest.mark.parametrize(("seed", "profile"), list(enumerate([*PROFILES, "default", "default"])))
def test_any_history_gives_one_answer_without_a_vetoed_pair(seed, profile, tmp_path):
    settings = with_crowds_of(2 + seed % 4, profile) | {"sources": {"c": {"merge_own_records": False}}}
    with Library(str(tmp_path / "history.db"), **settings) as library:
        assert_one_answer(library, live_through(library, seed, steps=9), settings, tmp_path)
        assert not against_rebuild(library.catalogue)


@pytest.mark.slow
def test_a_history_gives_one_answer_in_either_store(location, tmp_path):
    with Library(location, **with_crowds_of(3)) as library:
        assert_one_answer(library, live_through(library, 99, steps=6), with_crowds_of(3), tmp_path)
