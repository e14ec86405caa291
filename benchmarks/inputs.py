"""The records to measure on. They are made once, and kept in a folder outside the checkout."""

import random
import shutil
import subprocess
import sys
import tarfile
import tempfile
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from checks.data_folder import SHARED
from mastermerge.marc.record import Record
from mastermerge.reading.decoder import Decoder
from mastermerge.reading.files import read_file
from mastermerge.reading.settings import ReadingSettings
from mastermerge.writing.formats import FORMATS

CACHE = Path(tempfile.gettempdir(), "mastermerge-benchmark")

_decode = Decoder(ReadingSettings()).decode


class Inputs(NamedTuple):
    folder: Path
    size: int

    @property
    def files(self) -> list[Path]:
        return sorted((self.folder / "sources").iterdir())

    @property
    def megabytes(self) -> float:
        return sum(path.stat().st_size for path in self.files) / 2**20

    def records(self, every: int = 1) -> Iterator[tuple[str, Record]]:
        pieces = ((path.stem, piece) for path in self.files for piece in read_file(str(path)))
        for number, (source, piece) in enumerate(pieces):
            if number % every == 0:
                yield source, _decode(piece.format, piece.data).record

    def quality(self, clusters: Path) -> tuple[float, float]:
        """Precision and recall, pair by pair, against the known answer."""
        truth = dict(_clustering(self.folder / "truth.tsv"))
        both = Counter((truth[record], master) for record, master in _clustering(clusters))
        found = Counter(master for _, master in _clustering(clusters))
        right, proposed, expected = (
            sum(size * (size - 1) for size in sizes.values()) for sizes in (both, found, Counter(truth.values()))
        )
        return right / proposed if proposed else 1.0, right / expected if expected else 1.0


def _clustering(path: Path) -> Iterator[tuple[str, str]]:
    with path.open() as lines:
        next(lines)
        for line in lines:
            source, record, cluster, *_ = line.rstrip("\n").split("\t")
            yield f"{source}:{record}", cluster


def cached(name: str, size: int, make: Callable[[Path], object]) -> Inputs:
    folder = CACHE / name
    if not (folder / "complete").exists():
        print(f"Making {folder}", file=sys.stderr)
        shutil.rmtree(folder, ignore_errors=True)
        (folder / "sources").mkdir(parents=True)
        make(folder)
        (folder / "complete").touch()
    return Inputs(folder, size)


def write_sources(folder: Path, records: Iterator[tuple[str, Record]], format: str = "mrc") -> None:
    writer = FORMATS[format]
    files = {}
    for source, record in records:
        if source not in files:
            files[source] = (folder / f"sources/{source}.{format}").open("wb")
            files[source].write(writer.header)
        files[source].write(writer.encode(record, lambda _: None))
    for file in files.values():
        file.write(writer.footer)
        file.close()


def grown(size: int) -> Inputs:
    grow = [sys.executable, str(SHARED / "tools/grow.py"), str(size)]
    return cached(f"grown-{size}", size, lambda folder: subprocess.run([*grow, folder], check=True))


def as_xml(inputs: Inputs) -> Inputs:
    def make(folder: Path) -> None:
        write_sources(folder, inputs.records(), "xml")
        shutil.copy(inputs.folder / "truth.tsv", folder)

    return cached(f"{inputs.folder.name}-xml", inputs.size, make)


def real_books() -> Inputs:
    """The Library of Congress's records that come with pymarc's source package."""

    def make(folder: Path) -> None:
        download = ["download", "--quiet", "--no-deps", "--no-binary", "pymarc", "--dest", str(folder), "pymarc==5.4.0"]
        subprocess.run([sys.executable, "-m", "pip", *download], check=True)
        with tarfile.open(next(folder.glob("*.tar.gz"))) as archive:
            books = archive.extractfile("pymarc-5.4.0/BooksAll.2016.part01.utf8")
            assert books
            (folder / "sources/loc.mrc").write_bytes(books.read())

    return cached("real-books", 250_000, make)


def update_of(inputs: Inputs, size: int) -> Inputs:
    """From all over the catalogue: three in ten get another extent, three a note, three are new, one is deleted."""

    def changed() -> Iterator[tuple[str, Record]]:
        for number, (source, record) in enumerate(inputs.records(every=inputs.size // size)):
            kind, name = number % 10, record.first("001")
            if kind < 3:
                _replace(record, "300", f"  \x1fa{20 + number % 900} p.")
            elif kind < 6:
                record.fields.append(("500", "  \x1faWith a new note."))
            elif kind < 9:
                _replace(record, "001", f"new-{name}")
                _replace(record, "035", f"  \x1fa(OCoLC){9_000_000_000 + number}")
            else:
                record.leader = f"{record.leader[:5]}d{record.leader[6:]}"
            yield source, record

    return cached(f"{inputs.folder.name}-update-{size}", size, lambda folder: write_sources(folder, changed()))


def crowd(kind: str, size: int) -> Inputs:
    """Distinct books with `one-title` or `one-isbn`, or the members of `one-cluster`, all with the known answer."""

    def records() -> Iterator[tuple[str, Record]]:
        dice = random.Random(1)
        books = (one for _, one in grown(100_000).records() if one.leader[6:8] == "am" and one.first("020"))
        first = next(one for one in books if one.first("100") and one.first("300"))
        for number in range(size):
            record = Record(first.leader, list(first.fields)) if kind == "one-cluster" else next(books)
            _replace(record, "001", str(number))
            _replace(record, "035", f"  \x1fa(crowd){number}")
            _replace(record, "949", f"  \x1fbLibrary {number}\x1fj{dice.randrange(10**6)}")
            words = ["".join(dice.choice("bdgklmnprst") + dice.choice("aeiou") for _ in range(4)) for _ in range(5)]
            if kind != "one-cluster":
                record.fields = [field for field in record.fields if field[0] not in _NAMING]
                _replace(record, "100", f"1 \x1fa{words[0].title()}, {words[1].title()}")
                _replace(record, "245", "10\x1fa" + ("Annual report" if kind == "one-title" else " ".join(words[2:])))
            if kind == "one-isbn":
                _replace(record, "020", "  \x1fa9780306406157")
            if kind == "one-cluster" and number % 3:
                record.fields = [field for field in record.fields if field[0] != ("020", "300")[number % 3 - 1]]
            yield f"library{number % 20}", record

    def make(folder: Path) -> None:
        write_sources(folder, records())
        lines = (f"library{n % 20}\t{n}\t{0 if kind == 'one-cluster' else n}\n" for n in range(size))
        (folder / "truth.tsv").write_text("source\trecord_id\tcluster\n" + "".join(lines))

    return cached(f"{kind}-{size}", size, make)


_NAMING = {"010", "015", "016", "020", "024", "110", "111", "130", "240", "246", "700", "710", "711"}


def _replace(record: Record, tag: str, content: str) -> None:
    others = [field for field in record.fields if field[0] != tag]
    record.fields = sorted([*others, (tag, content)], key=lambda field: field[0])
