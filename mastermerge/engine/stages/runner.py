"""Running the queued stages so that one item's failure does not hold up the others."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple, Protocol

from mastermerge.engine.context import Context
from mastermerge.engine.self_test import FaultFinder
from mastermerge.engine.stages import build, cluster, describe, divide, link, relate, scan
from mastermerge.errors import DamagedData, StoreError, is_our_fault, traceback_of
from mastermerge.store import queue
from mastermerge.store.drafts import write_as_draft
from mastermerge.store.queue import Failure, Stage
from mastermerge.store.transaction import Writing


class StageModule(Protocol):
    def prepare(self, context: Context, items: Sequence[int], /) -> Any: ...

    def commit(self, tx: Writing, prepared: Any, /) -> None: ...


STAGES: dict[Stage, StageModule] = {
    Stage.SCAN: scan,
    Stage.DESCRIBE: describe,
    Stage.LINK: link,
    Stage.DIVIDE: divide,
    Stage.CLUSTER: cluster,
    Stage.RELATE: relate,
    Stage.BUILD: build,
}
_WRITTEN_AS_DRAFTS = (Stage.LINK, Stage.CLUSTER, Stage.RELATE, Stage.BUILD)
"""The `commit` of these stages must follow the rule in `store.drafts`."""


class Prepared(NamedTuple):
    results: list[Any]
    failures: dict[int, Failure]


def prepare(context: Context, stage: Stage, items: Sequence[int]) -> Prepared:
    """Raises an error for which no item is to blame: an outage of the store, or a fault that sound records meet too."""
    return _prepare_by_halves(context, stage, items, FaultFinder(context))


def _prepare_by_halves(context: Context, stage: Stage, items: Sequence[int], faults: FaultFinder) -> Prepared:
    """A batch that fails is halved until the items that cause the failure stand alone."""
    try:
        return Prepared([STAGES[stage].prepare(context, items)], {})
    except Exception as error:
        if isinstance(error, StoreError | MemoryError) and not isinstance(error, DamagedData):
            raise
        faults.raise_if_samples_fail_too(error)
        if len(items) == 1:
            failure = Failure(f"{type(error).__name__}: {error}", traceback_of(error), is_our_fault(error))
            return Prepared([], {items[0]: failure})
    middle = len(items) // 2
    left, right = (_prepare_by_halves(context, stage, half, faults) for half in (items[:middle], items[middle:]))
    return Prepared(left.results + right.results, left.failures | right.failures)


def commit(
    context: Context, stage: Stage, prepared: Prepared, guard: Callable[[Writing], None] = lambda _: None
) -> None:
    """`guard` runs first in each transaction, and may stop it with an error."""

    def write(result: Any, tx: Writing) -> None:
        guard(tx)
        STAGES[stage].commit(tx, result)

    for result in prepared.results:
        if stage in _WRITTEN_AS_DRAFTS:
            write_as_draft(context.database, partial(write, result))
        else:
            with context.database.write() as tx:
                write(result, tx)
    if prepared.failures:
        with context.database.write() as tx:
            guard(tx)
            queue.fail(tx, stage, prepared.failures)
