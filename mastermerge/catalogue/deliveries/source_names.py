"""Which source a file belongs to, when nobody has said so, and warnings about names that look like mistakes."""

import os
import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice
from pathlib import Path
from unicodedata import normalize

from sqlalchemy import select

from mastermerge.catalogue.catalogue import Catalogue
from mastermerge.config.settings import source_name_fault
from mastermerge.engine.same_book import Versions, are_other_books
from mastermerge.engine.stages.describe import LIVE_ORIGINALS
from mastermerge.errors import InputError, UnreadableRecord, UsageError
from mastermerge.reading.files import read_file, size_of
from mastermerge.reading.piece import INDEXED_KINDS
from mastermerge.store.originals import HasOriginal, Original
from mastermerge.store.packing import compress
from mastermerge.store.schema.catalogue import records
from mastermerge.store.schema.deliveries import deliveries
from mastermerge.store.sources import source_names, source_number
from mastermerge.store.transaction import storable

_SAMPLE = 500
_OF_A_DELIVERY = (
    "full|all|dump|updates?|delta|changes|daily|weekly|new|dels?|delete[ds]?|deletions|copy|part[-_ ]?[0-9]*"
)
_SUFFIXES = "mrc|marc|marc21|mrk|mrk8|xml|marcxml|jsonl?|ndjson|seq|dat|iso|utf-?8|txt|csv|gz|bz2|xz|zip|tar|tgz"
_NO_PART_OF_A_NAME = re.compile(rf"[-_0-9tz]*|{_OF_A_DELIVERY}|{_SUFFIXES}", re.IGNORECASE)
_DATE_OR_WORD = re.compile(
    rf"[-_ ]?(?:[0-9]{{6,}}|[0-9]{{4}}[-_][0-9]{{2}})[-_0-9tz]*|[-_ ](?:{_OF_A_DELIVERY})(?![^-_ ])| ?\([0-9]+\)$"
)


def files_by_source(arguments: Sequence[str], source: str | None = None) -> dict[str, list[str]]:
    """A file's source is NAME=FILE, else `source`, else its name up to the first dot."""
    files: dict[str, list[str]] = {}
    for argument in arguments:
        name, equals, path = argument.partition("=")
        if not equals or not name or "/" in name or os.path.exists(argument):
            path = argument
            name = ("stdin" if path == "-" else _parts(path)[0]) if source is None else source
        size_of(path)
        name = normalize("NFC", name.strip())
        if fault := source_name_fault(name):
            raise UsageError(f"{fault}; give one as NAME=FILE.")
        if path not in files.setdefault(name, []):
            files[name].append(path)
    if sum(paths.count("-") for paths in files.values()) > 1:
        raise UsageError("Standard input can be read only once; name '-' for one source.")
    return files


def name_warnings(
    names: Iterable[str], configured: Collection[str], stored: Collection[str] | None = None
) -> list[str]:
    """Without `stored`, nothing is kept, so a second source does no harm."""
    warnings, known = [], list(stored or ())
    for name in names:
        if name in configured:
            known.append(name)
            continue
        if meant := _alike(name, configured):
            warnings.append(
                f"The settings of {meant} do not apply to the source {name}; write the name in the same way."
            )
        if stored is not None and name not in known:
            if meant := _alike(name, known):
                warnings.append(
                    f"{name} is a second source beside {meant}, so it changes and deletes none of that one's records. "
                    f"If it is the same library, undo this delivery and give --source {meant}."
                )
            known.append(name)
    return warnings


def libraries_apart(
    catalogue: Catalogue, files: Mapping[str, list[str]], guessed: Collection[str], encoding: str | None, *, full: bool
) -> dict[str, list[str]]:
    """Two libraries' files may give one name: st.anne.mrc and st.olaf.mrc, or east/export.mrc and west/export.mrc.

    If such a file has other books under the same ids, it gets a source of its own: st.olaf, or west-export.
    `guessed` are the files whose source comes from their name.
    """
    with catalogue.database.read() as tx:
        stored = set(source_names(tx).values())
    result: dict[str, list[str]] = {}
    for name, paths in files.items():
        for path in paths:
            source = name
            if path in guessed and (os.path.isfile(path) or os.path.isdir(path)):
                known = stored | (result.keys() - {name})
                source = next((own for own in (_long_name(path), _in_folder(path)) if own in known - {name}), "")
                source = source or _SourceGuess(catalogue, name, path, encoding).checked(result.get(name, []), full)
            result.setdefault(source, []).append(path)
    return result


class _SourceGuess:
    def __init__(self, catalogue: Catalogue, name: str, path: str, encoding: str | None) -> None:
        self._catalogue = catalogue
        self._name = name
        self._path = path
        self._encoding = encoding or catalogue.rules.source(name).encoding

    def checked(self, earlier_files: Sequence[str], full: bool) -> str:
        """The guessed name, or another if the file turns out to be another library's."""
        name, long_name, in_folder = self._name, _long_name(self._path), _in_folder(self._path)
        readable = [path for path in earlier_files if os.path.isfile(path) or os.path.isdir(path)]
        others = [path for path in readable if (_long_name(path), _in_folder(path)) != (long_name, in_folder)]
        # A full delivery may come from a new system, with the old ids in another order. If it does not, it is held.
        stored_differs = not full and long_name != name and self._was_delivered_under_another_name(long_name)
        if not others and not stored_differs:
            return name
        try:
            own = dict(islice(self._originals(self._path), _SAMPLE))
            theirs: dict[str, HasOriginal] = dict(self._stored(own) if stored_differs else ())
            theirs.update(chain.from_iterable(self._originals(path, only=own) for path in others))
        except InputError:
            return name  # The load itself will report it.
        differ = are_other_books(self._catalogue.context, [Versions(name, theirs[id], own[id]) for id in theirs])
        differs_by_folder = long_name == name or any(_long_name(path) == long_name for path in others)
        source = in_folder if differs_by_folder else long_name
        if 2 * sum(differ) <= len(differ) or source_name_fault(source):
            return name
        self._catalogue.progress.warn(
            f"{self._path} has other books under the ids of the source {name}, so it becomes the source {source}. "
            "To choose the source yourself, write NAME=FILE."
        )
        return source

    def _was_delivered_under_another_name(self, long_name: str) -> bool:
        with self._catalogue.database.read() as tx:
            own = deliveries.c.source == (source_number(tx, self._name) or 0)
            origins = tx.column(select(deliveries.c.origin).where(own).distinct())
        names = {_long_name(file) for origin in origins for file in origin.split(", ")}
        return any(other.startswith(f"{self._name}.") and other != long_name for other in names)

    def _stored(self, ids: Collection[str]) -> Iterator[tuple[str, HasOriginal]]:
        with self._catalogue.database.read() as tx:
            own = records.c.source == source_number(tx, self._name), tx.among(records.c.control_number, ids)
            return ((row.control_number, row) for row in tx.fetch(LIVE_ORIGINALS.where(*own)))

    def _originals(self, path: str, only: Collection[str] | None = None) -> Iterator[tuple[str, Original]]:
        decoder = self._catalogue.rules.decoder(self._name, self._encoding)
        for piece in read_file(path, self._encoding, warn=lambda _: None):
            likely_id = decoder.quick_id(piece.format, piece.data)
            if piece.fault or (only is not None and likely_id and likely_id not in only):
                continue
            try:
                found = decoder.decode(piece.format, piece.data)
            except UnreadableRecord:
                continue
            if found.kind in INDEXED_KINDS and (only is None or found.id in only):
                yield found.id, Original(0, piece.format, self._encoding, compress(piece.data))


def _parts(path: str) -> list[str]:
    return _as_name(Path(os.path.abspath(path)).name.lstrip(".")).split(".")


def _long_name(path: str) -> str:
    """The file's name without its suffixes, its date, and words such as "update"."""
    first, *rest = _parts(path)
    return ".".join([first, *(part for part in rest if not _NO_PART_OF_A_NAME.fullmatch(part))])


def _in_folder(path: str) -> str:
    return f"{_as_name(Path(os.path.abspath(path)).parent.name)}-{_parts(path)[0]}"


def _as_name(text: str) -> str:
    return normalize("NFC", storable(text).replace(":", "-"))


def _alike(name: str, others: Iterable[str]) -> str | None:
    def stem(text: str) -> str:
        return _DATE_OR_WORD.sub("", normalize("NFKC", text).casefold())

    return min((other for other in others if other != name and stem(other) == stem(name)), default=None)
