"""The command `show`."""

from itertools import zip_longest
from typing import TYPE_CHECKING, Annotated

import typer

from mastermerge.cli.app import app, configuration, opened
from mastermerge.cli.options import ConfigFile, Db, Json
from mastermerge.cli.printing import counted, field_line, listed, note, say, say_json, say_table

if TYPE_CHECKING:
    from mastermerge.catalogue.authorities import ShownAuthority
    from mastermerge.catalogue.show import ShownMaster


@app.command()
def show(
    id: Annotated[
        str, typer.Argument(metavar="ID", help="A master id, a retired id, SOURCE:ID or an authority number.")
    ],
    history: Annotated[bool, typer.Option("--history", help="Tell what happened to it, when and why.")] = False,
    members: Annotated[bool, typer.Option("--members", help="Print each member's record too.")] = False,
    json: Json = False,
    db: Db = None,
    config: ConfigFile = None,
) -> None:
    """Show a master with its members, and where each field came from. Or show an authority record."""
    from mastermerge.catalogue.authorities import names_an_authority, show_authority
    from mastermerge.catalogue.show import history_of, show_master
    from mastermerge.marc.json_data import plain

    with opened(db, configuration(config)) as catalogue:
        with catalogue.database.read() as tx:
            is_authority = names_an_authority(tx, id)
        if is_authority:
            (say_json if json else _say_authority)(show_authority(catalogue, id))
            if history:
                note("Only masters have a history. 'mastermerge deliveries' lists the deliveries of authority records.")
            return
        shown = show_master(catalogue, id, private=True)
        with catalogue.database.read() as tx:
            happenings = history_of(tx, shown.id) if history else []
    if json:
        say_json(plain(shown) | ({"history": happenings} if history else {}))
        return
    _say_master(shown)
    if history:
        say("\nHistory")
        say_table(["When", "Master", "What", "Why"], [(one.when, one.master, one.what, one.why) for one in happenings])
        return
    say(f"\nLDR    {shown.record.leader}")
    for field, origins in zip_longest(shown.record.fields, shown.origins):
        is_plain = len(shown.members) == 1 and origins == [shown.members[0].name]
        say(field_line(*field) + (f"  [{listed(origins, 3)}]" if origins and not is_plain else ""))
    for member in shown.members if members else ():
        say(f"\n{member.name}\nLDR    {member.record.leader}")
        say("\n".join(field_line(*field) for field in member.record.fields))


def _say_master(shown: "ShownMaster") -> None:
    from mastermerge.marc.brief import brief

    if shown.redirected_from:
        say(f"{shown.redirected_from} is retired, and leads to {shown.id}.")
    say(f"{shown.id}  {'Deleted: it has no members left.' if shown.deleted else brief(shown.record)}")
    say(f"Last changed {shown.changed}." + (f" It has absorbed {', '.join(shown.absorbed)}." if shown.absorbed else ""))
    if shown.members:
        say(f"\n{counted(len(shown.members), 'member')}. {shown.why_preferred}")
    for member in shown.members:
        say(f"  {'*' if member.preferred else ' '} {member.name}  {brief(member.record)}")
    if shown.edits:
        say(f"\n{counted(len(shown.edits), 'edit')}.")
    for edit in shown.edits:
        say(f"    Decision {edit.id}, by {edit.who}: {edit.summary}")
        if edit.flag:
            say(f"      Flagged. {edit.flag}")
    if shown.work_id:
        say(f"\nWork {shown.work_id}, with {counted(shown.other_edition_count, 'other edition')}.")
    for other, title in shown.other_editions.items():
        say(f"    {other}  {title}")


def _say_authority(shown: "ShownAuthority") -> None:
    say(f"{shown.name}  {shown.heading}\n{shown.kind}, with the numbers {', '.join(shown.numbers)}.")
    for label, numbers in (("Former", shown.former_numbers), ("Standard", shown.standard_numbers)):
        if numbers:
            say(f"{label} numbers: {', '.join(numbers)}.")
    if target := shown.leads_to:
        record = f"{target.name}, {target.heading}" if target.name else "a record that is not loaded"
        say(f"It leads to {target.number}: {record}.")
    for decision in shown.decisions:
        say(f"Decision {decision.id}, by {decision.who}: {decision.summary} ({decision.state}).")
    say(f"\n{counted(shown.master_count, 'linked master')}.")
    for id, title in shown.masters.items():
        say(f"    {id}  {title}")
    say(f"\nLDR    {shown.record.leader}")
    say("\n".join(field_line(*field) for field in shown.record.fields))
