"""The command `status`."""

from typing import TYPE_CHECKING

from mastermerge.cli.app import app, configuration, opened
from mastermerge.cli.options import ConfigFile, Db, Json
from mastermerge.cli.printing import counted, say, say_json, say_table

if TYPE_CHECKING:
    from mastermerge.service.state import ServiceState


@app.command()
def status(json: Json = False, db: Db = None, config: ConfigFile = None) -> None:
    """Give the counts for each source, the pending work, and any trouble in the service."""
    from mastermerge.catalogue.status import status
    from mastermerge.service.state import service_state

    with opened(db, configuration(config)) as catalogue:
        found, service = status(catalogue), service_state(catalogue)
    if json:
        say_json({**vars(found), "service": service, "troubles": list(service.troubles())})
        return
    has_authorities = any(one.authorities for one in found.sources)
    say_table(
        [
            "Source",
            "Records",
            *["Authority records"] * has_authorities,
            "Deleted",
            "Holdings",
            "Rejects",
            "Last delivery",
        ],
        [
            (
                one.name,
                one.records,
                *[one.authorities] * has_authorities,
                one.deleted,
                one.holdings,
                one.rejects,
                one.last_delivery and one.last_delivery.when,
            )
            for one in found.sources
        ],
    )
    totals = found.totals
    say(f"\n{counted(totals.records, 'record')} in {counted(totals.masters, 'master')}.")
    say(f"{counted(totals.to_review, 'pair')} to review.")
    pending = ", ".join(f"{number:,} to {stage}" for stage, number in found.pending.items() if number)
    say(f"Pending work: {pending or 'none'}.")
    for held in found.held_deliveries:
        say(f"Held: delivery {held.id} from {held.source}, because {held.held_because}.")
    if found.held_deliveries:
        say("'mastermerge deliveries show N' says more; then accept or discard it.")
    for number in found.unfinished_undos:
        say(f"Delivery {number} is only partly undone; 'mastermerge deliveries undo {number}' finishes that.")
    if found.suspended_decisions:
        suspended = counted(found.suspended_decisions, "suspended decision")
        say(f"{suspended}; 'mastermerge decisions --suspended' says why.")
    if found.flagged_edits:
        say(f"{counted(found.flagged_edits, 'flagged edit')}; 'mastermerge decisions --flagged' says what has changed.")
    if orphans := sum(one.orphaned_holdings for one in found.sources):
        say(f"Waiting for the record that their 004 names: {counted(orphans, 'holdings record')}.")
    if found.refused_redirects:
        say(f"{counted(found.refused_redirects, 'refused redirect')}; 'mastermerge decisions --refused' lists them.")
    if found.set_aside:
        say("\nSet aside after repeated failures; 'mastermerge retry' tries them again:")
        say_table(["What", "Stage", "Error"], [(one.name, one.stage, one.error) for one in found.set_aside])
    _say_service(service)


def _say_service(service: "ServiceState") -> None:
    """A catalogue that is kept by hand has none of these lines."""
    lines = [f"Worker: {worker.name}, since {worker.since}." for worker in service.workers]
    servers = {"Redis": service.redis, "Elasticsearch": service.elasticsearch}
    lines += [f"{name} answers." for name, server in servers.items() if server and server.up]
    if lock := service.write_lock:
        age = "" if lock.seconds is None else f", for {lock.seconds:,.0f} s"
        lines.append(f"The write lock is held by {lock.holder}{age}.")
    if service.last_daily_run:
        lines.append(f"Last daily run: {service.last_daily_run.finished}.")
    lines += [f"Trouble: {trouble}" for trouble in service.troubles()]
    for place, line in enumerate(lines):
        say(line if place else f"\n{line}")
