"""The command `explain`."""

from typing import TYPE_CHECKING, Annotated

import typer

from mastermerge.cli.app import app, configuration, opened, scratch
from mastermerge.cli.files import checked_files
from mastermerge.cli.options import ConfigFile, Db, Encoding, Json, ProfileName, RecordName, Source
from mastermerge.cli.printing import say, say_json, say_table

if TYPE_CHECKING:
    from mastermerge.catalogue.explain import ExplainedPair


@app.command()
def explain(
    first: RecordName,
    second: RecordName,
    files: Annotated[
        list[str] | None, typer.Argument(metavar="FILE", help="Files to look in, instead of the store.")
    ] = None,
    profile: ProfileName = None,
    source: Source = None,
    encoding: Encoding = None,
    json: Json = False,
    db: Db = None,
    config: ConfigFile = None,
) -> None:
    """Tell why two records merged, or did not."""
    from mastermerge.catalogue.deliveries.load import load_files
    from mastermerge.catalogue.explain import explain_pair

    settings = configuration(config, profile)
    by_source = checked_files(files or (), source, encoding, settings)
    with scratch(settings) if files else opened(db, settings) as catalogue:
        if files:
            load_files(catalogue, by_source, encoding=encoding, keep_repeats=True)
            catalogue.settle()
        pair = explain_pair(catalogue, first, second)
    if json:
        say_json(pair)
    else:
        _say_pair(pair)


def _say_pair(pair: "ExplainedPair") -> None:
    say("Shared keys: " + ("; ".join(f"{name} {text}" for name, text in pair.shared_keys) or "none"))
    for name in pair.linked_names:
        say(f"Linked name in {name}.")
    with_rows = [one for one in pair.passes if one.rows]
    shown = [one for one in with_rows if one.applies] or with_rows[:1]
    for one in shown:
        say(f"\nPass {one.name}. {one.reason}" if len(pair.passes) > 1 else "")
        rows: list[tuple[str, ...]] = [
            (row.index, "; ".join(row.left), "; ".join(row.right), row.case, row.effect) for row in one.rows
        ]
        if one.prior is not None:
            rows += [
                ("(every pair starts with)", "", "", "", f"{one.prior:+g}"),
                ("(sum)", "", "", "", f"{one.total:+g}"),
            ]
        say_table(["Index", *pair.records, "Case", "Effect"], rows)
    say(f"\nVerdict: {pair.verdict} (similarity {pair.similarity:.2f})\n{pair.reason}\n{pair.outcome}")
