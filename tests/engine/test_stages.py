"""Two workers at once, played through in the orders that could go wrong."""

import pytest

from mastermerge.catalogue.remerge.differences import against_rebuild
from mastermerge.catalogue.status import status
from mastermerge.engine.stages import runner
from mastermerge.store import queue
from mastermerge.store.queue import Stage
from tests.catalogues import book, other_book

AFTER_INDEXING = [Stage.LINK, Stage.CLUSTER, Stage.RELATE, Stage.BUILD]


def prepared(library, stage):
    with library.catalogue.database.read() as tx:
        items = queue.waiting(tx, stage, 100)
    return runner.prepare(library.catalogue.context, stage, items)


def advance_to(library, stage):
    for earlier in AFTER_INDEXING[: AFTER_INDEXING.index(stage)]:
        runner.commit(library.catalogue.context, earlier, prepared(library, earlier))


@pytest.mark.slow
@pytest.mark.parametrize("stage", AFTER_INDEXING)
def test_a_result_that_was_overtaken_is_not_written(library, stage):
    library.deliver("a", book(1), other_book(2))
    advance_to(library, stage)
    slow = prepared(library, stage)
    library.load("b", book(1, "500 __ $aLater.", pages=313))
    library.delete("a:2")
    before = library.published()
    runner.commit(library.catalogue.context, stage, slow)
    library.catalogue.settle()
    assert library.clusters() == ["a:1 b:1"]
    assert library.published() == before
    assert not against_rebuild(library.catalogue)


@pytest.mark.parametrize("stage", AFTER_INDEXING)
def test_a_batch_can_be_done_twice(library, stage):
    library.deliver("a", book(1), book(2, pages=313), other_book(3))
    advance_to(library, stage)
    for result in [prepared(library, stage), prepared(library, stage)]:
        runner.commit(library.catalogue.context, stage, result)
    library.catalogue.settle()
    assert library.clusters() == ["a:1 a:2", "a:3"]
    assert sorted(library.published()) == [1, 2]


def test_a_half_linked_neighbourhood_is_not_clustered(library):
    library.load("a", book(1), book(2))
    library.deliver("a", book(2, pages=313))
    runner.commit(library.catalogue.context, Stage.CLUSTER, prepared(library, Stage.CLUSTER))
    library.catalogue.settle()
    assert sorted(library.published()) == [1]


def test_a_master_that_keeps_failing_is_set_aside_and_holds_up_no_other(library, monkeypatch):
    builder = library.catalogue.rules.builder
    build = builder.build

    def failing(members, **arguments):
        if members[0].id == "2":
            raise ValueError("a fault in the code")
        return build(members, **arguments)

    with monkeypatch.context() as patch:
        patch.setattr(builder, "build", failing)
        library.load("a", book(1), other_book(2), book(3, title="Weather lore"))
    assert sorted(library.published()) == [1, 3]
    (aside,) = status(library.catalogue).set_aside
    assert (aside.name, aside.error) == ("M000000002", "ValueError: a fault in the code")
    with library.catalogue.database.write() as tx:
        queue.retry(tx)
    library.catalogue.settle()
    assert sorted(library.published()) == [1, 2, 3]


def test_a_harvester_may_not_resume_after_a_change_that_is_still_being_committed(library):
    database = library.catalogue.database
    with database.write() as tx:
        assert database.horizon() <= tx.stamp
    assert database.horizon() > tx.stamp
