"""Working through the queue in this process and its pool."""

import time
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from mastermerge.engine.context import Context
from mastermerge.engine.pool import Pool
from mastermerge.engine.progress import Progress
from mastermerge.engine.stages import runner
from mastermerge.errors import ProgramFault
from mastermerge.store import queue
from mastermerge.store.database import Database
from mastermerge.store.queue import Failure, Stage

BATCH = 2000
# Each process gets several batches, so that they all finish at about the same time.
_BATCHES_FOR_A_PROCESS = 5
_LEAST_BATCH = 500

# Dividing gives the members of a crowd their partners, and clustering must wait for their links.
_ROUND = [each for stage in Stage for each in ([stage, Stage.LINK] if stage is Stage.DIVIDE else [stage])]
_STEPS = {
    Stage.SCAN: "Finding linked headings",
    Stage.DESCRIBE: "Indexing",
    Stage.LINK: "Comparing",
    Stage.DIVIDE: "Dividing large groups",
    Stage.CLUSTER: "Clustering",
    Stage.RELATE: "Finding works",
    Stage.BUILD: "Building masters",
}


class _StageJob(NamedTuple):
    stage: Stage
    items: Sequence[int]


def settle(pool: Pool, progress: Progress) -> None:
    """Bring the masters up to date with every change committed so far, whoever made it.

    If only some items meet a mistake in our code, the others are finished first. Then this raises ProgramFault.
    """
    context = pool.context
    with context.database.read() as tx:
        goal = tx.revision
    rounds = 0
    our_fault: Failure | None = None
    while _has_work(context.database, goal):
        # More than one round means that another writer came in between, so leave it some time.
        time.sleep(min(0.01 * max(rounds - 1, 0), 0.5))
        rounds += 1
        for stage in _ROUND:
            with context.database.read() as tx:
                total = queue.count(tx, stage)
            if total:
                progress.begin(_STEPS[stage], total)
                size = min(max(total // (_BATCHES_FOR_A_PROCESS * pool.processes), _LEAST_BATCH), BATCH)
                for job, prepared in pool.map(_prepare, _jobs(context.database, stage, size)):
                    runner.commit(context, stage, prepared)
                    our_fault = next((one for one in prepared.failures.values() if one.is_ours), our_fault)
                    progress.advance(len(job.items))
    if our_fault:
        raise ProgramFault(our_fault.error, our_fault.traceback)


def _prepare(context: Context, stage: Stage, items: Sequence[int]) -> runner.Prepared:
    if stage not in (Stage.DESCRIBE, Stage.LINK):
        context.groups.clear()  # The comparing is over, and the later stages can use its memory.
    return runner.prepare(context, stage, items)


def _has_work(database: Database, goal: int) -> bool:
    with database.read() as tx:
        return queue.any_caused_by(tx, goal)


def _jobs(database: Database, stage: Stage, size: int) -> Iterator[_StageJob]:
    last = 0
    while True:
        with database.read() as tx:
            items = queue.waiting(tx, stage, size, after=last)
        if not items:
            return
        last = items[-1]
        yield _StageJob(stage, items)
