"""The state of the catalogue in figures."""

import json
from collections import Counter
from dataclasses import dataclass
from typing import Any

from sqlalchemy import Table, func, select

from mastermerge.catalogue.catalogue import Catalogue
from mastermerge.catalogue.deliveries.rejects import IS_ORPHAN
from mastermerge.catalogue.lookup import known_records
from mastermerge.catalogue.review.pairs import doubts
from mastermerge.engine.intake.holdings import IS_FIRST_ROW
from mastermerge.store import queue
from mastermerge.store.authorities import IS_AUTHORITY
from mastermerge.store.decisions import State
from mastermerge.store.deliveries import DELIVERIES, IS_HELD, KINDS_FROM_A_SOURCE, STANDING, DeliveryState
from mastermerge.store.edits import IS_FLAGGED
from mastermerge.store.names import master_id, time_text
from mastermerge.store.queue import Stage
from mastermerge.store.schema.big_groups import big_groups
from mastermerge.store.schema.catalogue import decisions, holdings, masters, records, refusals, rejects
from mastermerge.store.schema.deliveries import deliveries
from mastermerge.store.sources import present_sources
from mastermerge.store.transaction import Reading


@dataclass
class Totals:
    records: int
    masters: int
    duplicates: int
    """The records that share a master with an earlier one."""
    to_review: int


@dataclass
class LastDelivery:
    when: str
    origin: str
    counts: dict[str, int]
    id: int


@dataclass
class HeldDelivery:
    id: int
    source: str
    when: str
    held_because: str | None


@dataclass
class SourceStatus:
    name: str
    records: int
    deleted: int
    holdings: int
    orphaned_holdings: int
    rejects: int
    last_delivery: LastDelivery | None
    rules_differ: bool
    authorities: int = 0
    """Its authority records. They are not among `records`."""


@dataclass
class SetAside:
    stage: str
    name: str
    error: str
    traceback: str | None


@dataclass
class Status:
    totals: Totals
    sources: list[SourceStatus]
    pending: dict[str, int]
    """The items that wait in each stage, and the redirects that wait for the daily run."""
    set_aside: list[SetAside]
    refused_redirects: int
    held_deliveries: list[HeldDelivery]
    unfinished_undos: list[int]
    """The deliveries that are being undone, or whose undo was stopped."""
    suspended_decisions: int
    flagged_edits: int


def totals(tx: Reading) -> Totals:
    members = count(tx, records, records.c.master.is_not(None))
    live = count(tx, masters, masters.c.live)
    return Totals(members, live, members - live, len(doubts(tx)))


def status(catalogue: Catalogue) -> Status:
    differing = catalogue.sources_under_other_rules()
    with catalogue.database.read() as tx:
        brought_records = (deliveries.c.kind.in_(KINDS_FROM_A_SOURCE), deliveries.c.state.in_(STANDING))
        latest = select(func.max(deliveries.c.id)).where(*brought_records).group_by(deliveries.c.source)
        last = {
            row.source: LastDelivery(time_text(row.at), row.origin, json.loads(row.counts), row.id)
            for row in tx.rows(select(deliveries).where(deliveries.c.id.in_(latest)))
        }
        known, deleted = _by_source(tx, records), _by_source(tx, records, records.c.description.is_(None))
        held, orphaned = _by_source(tx, holdings, IS_FIRST_ROW), _by_source(tx, holdings, IS_ORPHAN)
        authorities = _by_source(tx, records, IS_AUTHORITY)
        rejected, names = _by_source(tx, rejects), present_sources(tx)
        sources = [
            SourceStatus(
                name=names[number],
                records=known[number] - deleted[number] - authorities[number],
                deleted=deleted[number],
                holdings=held[number],
                orphaned_holdings=orphaned[number],
                rejects=rejected[number],
                last_delivery=last.get(number),
                rules_differ=names[number] in differing,
                authorities=authorities[number],
            )
            for number in sorted(names, key=names.__getitem__)
        ]
        pending = {stage.name.lower(): queue.count(tx, stage) for stage in Stage}
        pending["redirect"] = count(tx, decisions, decisions.c.state == State.PENDING.value)
        undoing = select(deliveries.c.id).where(deliveries.c.state == DeliveryState.UNDOING.value)
        return Status(
            totals=totals(tx),
            sources=sources,
            pending=pending,
            set_aside=set_aside(tx),
            refused_redirects=count(tx, refusals),
            held_deliveries=held_deliveries(tx),
            unfinished_undos=sorted(tx.column(undoing)),
            suspended_decisions=count(tx, decisions, decisions.c.state == State.SUSPENDED.value),
            flagged_edits=count(tx, decisions, IS_FLAGGED),
        )


def held_deliveries(tx: Reading) -> list[HeldDelivery]:
    rows = tx.fetch(DELIVERIES.where(IS_HELD).order_by(deliveries.c.id))
    return [HeldDelivery(row.id, row.source_name, time_text(row.at), row.found.held_because) for row in rows]


def set_aside(tx: Reading) -> list[SetAside]:
    """The items that keep failing, each under a name that a person can look up."""
    found = []
    for failed in queue.set_aside(tx):
        stage = Stage(failed.stage)
        if stage in (Stage.RELATE, Stage.BUILD):
            name = master_id(failed.item)
        elif stage is Stage.DIVIDE:
            key_name = tx.scalar(select(big_groups.c.key_name).where(big_groups.c.id == failed.item))
            name = f"a large group with the key {key_name}"
        else:
            numbers = tx.column(select(records.c.id).where(records.c.description == failed.item).limit(5))
            named = known_records(tx, numbers if stage is Stage.LINK else [failed.item])
            name = ", ".join(record.name for record in named.values())
        found.append(SetAside(stage.name.lower(), name, failed.error or "", failed.traceback))
    return found


def count(tx: Reading, table: Table, *conditions: Any) -> int:
    return int(tx.scalar(select(func.count()).select_from(table).where(*conditions)))


def _by_source(tx: Reading, table: Table, *conditions: Any) -> Counter[int]:
    return Counter(tx.mapping(select(table.c.source, func.count()).where(*conditions).group_by(table.c.source)))
