"""The command `match`."""

from collections import Counter
from typing import TYPE_CHECKING

import typer

from mastermerge.cli.app import app, configuration, opened
from mastermerge.cli.files import checked_files
from mastermerge.cli.options import ConfigFile, Db, Encoding, Files, Json, ProfileName, Source
from mastermerge.cli.printing import counted, listed, note, say, say_json

if TYPE_CHECKING:
    from mastermerge.catalogue.match.answers import MatchedRecord

_TOTALS = {
    "joins": "would join a master",
    "stays": "would stay in a master",
    "new": "would get a new master",
    "skipped": "skipped",
    "rejected": "rejected",
}


@app.command()
def match(
    files: Files,
    source: Source = None,
    json: Json = False,
    encoding: Encoding = None,
    profile: ProfileName = None,
    db: Db = None,
    config: ConfigFile = None,
) -> None:
    """Tell which masters these records would join or resemble. Stores nothing."""
    from mastermerge.catalogue.deliveries.load import file_deliveries
    from mastermerge.catalogue.deliveries.source_names import libraries_apart
    from mastermerge.catalogue.match.match import match_records
    from mastermerge.catalogue.match.trial import workbench
    from mastermerge.cli.summary import SOME_REJECTED

    settings = configuration(config, profile)
    by_source = checked_files(files, source, encoding, settings)
    with opened(db, settings) as catalogue, workbench() as bench:
        apart = libraries_apart(catalogue, by_source, files if source is None else (), encoding, full=False)
        deliveries = file_deliveries(catalogue, apart, encoding)
        found = match_records(catalogue, deliveries, bench, encoding=encoding, private=True)
    if json:
        say_json(found)
    for one in found.records:
        if one.result == "rejected":
            note(f"Rejected: {one.file}, record {one.position}. {one.reason}")
        elif not json:
            _say_record(one)
    for warning in found.warnings:
        note(f"Warning: {warning}")
    results = Counter(one.result.value for one in found.records)
    totals = ", ".join(f"{results[result]:,} {words}" for result, words in _TOTALS.items() if results[result])
    note(f"{counted(len(found.records), 'record')} read{totals and ': '}{totals}. Nothing was stored.")
    if results["rejected"]:
        raise typer.Exit(SOME_REJECTED)


def _say_record(one: "MatchedRecord") -> None:
    say(f"{one.record}  {one.title or ''}".rstrip())
    if one.stored == "another book":
        say(f"  It would overwrite another book, which is in {one.master_now}.")
    elif one.stored == "changed" and one.master_now not in (None, one.master):
        say(f"  It would leave {one.master_now}.")
    if one.master:
        verb = (
            "Would join" if one.result == "joins" else "Is already in" if one.stored == "unchanged" else "Would stay in"
        )
        say(f"  {verb} {one.master}  {one.master_title}")
    elif one.result == "new":
        say(f"  Would get a new master{', with ' + listed(one.members) if one.members else ''}.")
    say(f"    Compared with {one.partner}: {one.reason}" if one.partner else f"    {one.reason}")
    if one.absorbs:
        say(f"    {listed(one.absorbs)} would become part of this master.")
    for other in one.probable:
        say(f"  Resembles {other.master or 'a new master'} ({other.similarity:.2f})  {other.title}")
        say(f"    Compared with {other.partner}: {other.reason}")
    if more := one.probable_count - len(one.probable):
        say(f"  Resembles {counted(more, 'more master')}.")
    say()
