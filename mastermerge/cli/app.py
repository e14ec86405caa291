"""The program, and how a command opens its catalogue."""

import getpass
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Annotated

import typer

from mastermerge.cli.options import ConfigFile, Db
from mastermerge.cli.printing import listed, note

if TYPE_CHECKING:
    from mastermerge.catalogue.catalogue import Catalogue
    from mastermerge.config.load import Config

app = typer.Typer(no_args_is_help=True, add_completion=False, rich_markup_mode=None, pretty_exceptions_enable=False)


# The options that were given before the command's name.
_global_options: dict[str, str | None] = {}


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"mastermerge {version('mastermerge')}")
        raise typer.Exit


@app.callback()
def program(
    db: Db = None,
    config: ConfigFile = None,
    debug: Annotated[bool, typer.Option("--debug", help="Show tracebacks, and the time of each step.")] = False,
    version: Annotated[bool, typer.Option("--version", callback=_print_version, help="Print the version.")] = False,
) -> None:
    """Find the duplicates among libraries' records, and keep one master record for each edition."""
    _global_options.update(db=db, config=config)


def remember_store(db: str | None, config: str | None) -> None:
    """For the options that stand between a family of commands and one of its members."""
    _global_options.update({name: value for name, value in (("db", db), ("config", config)) if value})


def configuration(path: str | None, profile: str | None = None, *, tell: bool = True) -> "Config":
    from mastermerge.config.load import load_config

    config = load_config(path or _global_options.get("config"), profile)
    for notice in config.notices if tell else ():
        note(f"Note: {notice}")
    return config


def store_location(config: "Config", db: str | None) -> str:
    return config.store_location(db or _global_options.get("db"))


@contextmanager
def opened(db: str | None, config: "Config", *, create: bool = False, warn: bool = True) -> Iterator["Catalogue"]:
    """The stored catalogue, with a progress bar for long work."""
    from mastermerge.catalogue.catalogue import Catalogue
    from mastermerge.cli.progress import progress_bar

    location = store_location(config, db)
    with progress_bar() as bar, Catalogue.open(config, location, create=create, progress=bar) as catalogue:
        if warn:
            tell_if_rules_differ(catalogue)
        yield catalogue


def tell_if_rules_differ(catalogue: "Catalogue") -> None:
    if differing := catalogue.sources_under_other_rules():
        note(
            f"Note: the rules differ from those that {listed(differing)} {'were' if differing[1:] else 'was'} matched "
            "under; 'mastermerge remerge --all' applies them, and with --dry-run shows what would change."
        )


@contextmanager
def scratch(config: "Config") -> Iterator["Catalogue"]:
    from mastermerge.catalogue.catalogue import Catalogue
    from mastermerge.cli.progress import progress_bar

    with progress_bar() as bar, Catalogue.scratch(config, progress=bar) as catalogue:
        yield catalogue


def person(who: str | None) -> str:
    try:
        return (who or "").strip() or getpass.getuser()
    except (KeyError, OSError):
        return "unknown"
