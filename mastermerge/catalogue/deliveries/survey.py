"""Reading a whole delivery before any of it is stored, to see what it would change."""

import pickle
import tempfile
from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple, Self

from sqlalchemy import select

from mastermerge.catalogue.catalogue import Catalogue
from mastermerge.catalogue.deliveries.deleting import deletion_refusal, is_suspicious_loss
from mastermerge.catalogue.deliveries.load import PreparedBatch, batched
from mastermerge.catalogue.deliveries.new_ids import Twin, find_new_ids, find_twins
from mastermerge.catalogue.deliveries.twins import possible_twins
from mastermerge.engine.intake.changes import stored_by_id
from mastermerge.engine.intake.comparing import prepare_and_compare
from mastermerge.engine.intake.entries import Entry, Reject, Sender
from mastermerge.engine.intake.tally import MOST_EXAMPLES, NumberSet, Tally
from mastermerge.errors import InputError, OutputError
from mastermerge.marc.brief import brief
from mastermerge.reading.formats.xml.cut import OAI_NAME
from mastermerge.reading.piece import INDEXED_KINDS, Piece, RecordKind
from mastermerge.store.deliveries import Findings, Overwrite
from mastermerge.store.names import record_name
from mastermerge.store.originals import Original, decode_original
from mastermerge.store.packing import compress, decompress
from mastermerge.store.schema.catalogue import originals, records

# Fewer overwritten records than this are never many, however small the delivery is.
_FEWEST_OVERWRITTEN_TO_HOLD = 5
_LEAST_SHARE_OVERWRITTEN = 0.01
# A full delivery is strange if less than this share of its records have the id and the book of a stored one.
_ALMOST_NONE = 0.1


class _SurveyJob(NamedTuple):
    sender: Sender
    pieces: list[Piece]
    full: bool


class Survey:
    """The delivery is kept in a temporary file, with its indices, so that it is read and indexed only once."""

    def __init__(self, catalogue: Catalogue, sender: Sender, *, full: bool, protected: Collection[int] = ()) -> None:
        """`protected` are records that the delivery must not change or delete."""
        self._catalogue = catalogue
        self.sender = sender
        self.full = full
        self.protected = protected
        self.tally = Tally()
        """What it would change."""
        self.broke_off: InputError | None = None
        """The error that ended the reading. Such a delivery is never taken as a full one."""
        self.new_ids: dict[int, str] = {}
        """The stored records that come under another id, by their numbers."""
        self.twins: dict[int, int] = {}
        """Those of them that were loaded under that id before, each with the number that it got then."""
        self.refusal: str | None = None
        """Why it would delete nothing, though it is a full one."""
        self._lacking = 0
        self._strange: str | None = None
        self._returning = 0
        self._named = NumberSet()
        self._hashed_ids_of_new: set[int] = set()
        self._overwritten: dict[int, str] = {}
        self._file = tempfile.TemporaryFile(prefix="mastermerge-")  # noqa: SIM115
        self._sizes: list[int] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._file.close()

    def read(self, pieces: Iterable[Piece], *, force: bool = False) -> None:
        def until_an_error() -> Iterator[Piece]:
            try:
                yield from pieces
            except InputError as error:
                self.broke_off, self.full = error, False

        full = self.full
        jobs = (_SurveyJob(self.sender, batch, full) for batch in batched(until_an_error()))
        for job, entries in self._catalogue.pool.map(prepare_and_compare, jobs):
            self._keep(PreparedBatch(job.pieces, entries))
            for piece, entry in zip(job.pieces, entries, strict=True):
                self._count(piece, entry)
        self.tally.overwritten = len(self._overwritten)
        if self.full:
            self._count_absent(force)
        elif self.new_ids:
            self._check_new_id_field()

    def batches(self) -> Iterator[PreparedBatch]:
        offset = 0
        for size in self._sizes:
            self._file.seek(offset)
            offset += size
            yield pickle.loads(decompress(self._file.read(size)))

    def findings(self) -> Findings:
        """Why the delivery should be held, if it should."""
        reason = self._reason_to_hold()
        return Findings(reason, self._examples()) if reason else Findings()

    def _keep(self, batch: PreparedBatch) -> None:
        try:
            self._sizes.append(self._file.write(compress(pickle.dumps(batch), lightly=True)))
            self._file.flush()
        except OSError as error:
            cause = f"Cannot write the working files in {tempfile.gettempdir()} ({error.strerror})"
            raise OutputError(f"{cause}; free some disk space, or set TMPDIR.") from error

    def _count(self, piece: Piece, entry: Entry | Reject) -> None:
        tally = self.tally
        tally.read += 1
        if isinstance(entry, Reject):
            tally.count_reject(piece, entry)
            return
        tally.repairs.update(set(entry.repairs))
        tally.suppressed += entry.suppressed
        tally.count_shared_id(piece, entry)
        stored = entry.against if entry.against and entry.against.live else None
        if entry.kind is RecordKind.HOLDINGS:
            tally.holdings += 1
        elif entry.kind is RecordKind.DELETION:
            tally.deleted += bool(stored)
            tally.idle_deletions += not stored and not entry.suppressed
        elif entry.kind in INDEXED_KINDS:
            tally.authorities += entry.kind is RecordKind.AUTHORITY
            if stored.record in self._named if stored else hash(entry.id) in self._hashed_ids_of_new:
                tally.repeated_ids += piece.format != OAI_NAME
            elif not stored:
                tally.new += 1
                self._hashed_ids_of_new.add(hash(entry.id))
            elif stored.unchanged:
                tally.unchanged += 1
            else:
                tally.changed += 1
            if stored and stored.another_book:
                self._overwritten[stored.record] = entry.id
                self._returning += bool(stored.former_claims)
        if stored:
            self._named.add(stored.record)
            if entry.stored_id and not entry.aliases and stored.record not in self.protected:
                self.new_ids[stored.record] = entry.id

    def _check_new_id_field(self) -> None:
        """An update has brought records under their new ids. No other record must lose its id to one of them."""
        # Of two records with one new id, the first takes it, and the delivery then names that id twice.
        self.new_ids = {number: id for id, number in {id: n for n, id in reversed(self.new_ids.items())}.items()}
        self.tally.renumbered = len(self.new_ids)
        with self._catalogue.database.read() as tx:
            holders = stored_by_id(tx, self.sender.number, set(self.new_ids.values())).values()
        if in_the_way := sum(bool(row.index_set) and row.id not in self.new_ids for row in holders):
            self.tally.deleted += in_the_way
            self._strange = (
                f"by the source's new id_field or system it takes the ids of {in_the_way:,} other records, "
                "which need a full delivery first"
            )

    def _count_absent(self, force: bool) -> None:
        """Of the records that the delivery lacks or overwrites, some may come under another id."""
        live = select(records.c.id).where(records.c.source == self.sender.number, records.c.description.is_not(None))
        with self._catalogue.database.read() as tx:
            absent = {row.id for rows in tx.stream(live) for row in rows if row.id not in self._named}
        absent = {number for number in absent if number not in self.protected}
        twins = self._twins_of(absent)
        absent -= twins.keys()
        departing = sorted(absent.union(number for number in self._overwritten if number not in self.protected))
        tally, source = self.tally, self.sender.name
        known = tally.changed + tally.unchanged
        shared, brings, had = known - len(self._overwritten), known + tally.new, known + len(absent)
        same = 0
        if departing and (tally.new or self._overwritten):
            self.new_ids, same = find_new_ids(self._catalogue, self.sender, departing, self._strangers)
        if shared < _ALMOST_NONE * min(brings, had):
            # Another library has some of the same books too. Only a change of system brings nearly all of them.
            if is_suspicious_loss(self._catalogue, len(departing) - same, had):
                few = f"only {shared:,}" if shared else "none"
                found = f", and only {same:,} come unchanged under new ids" if same else ""
                own = f"{had:,} record{'s' * (had > 1)}"
                self._strange = f"it is a full delivery, but has {few} of {source}'s {own}{found}"
        elif not force and is_suspicious_loss(self._catalogue, len(absent - self.new_ids.keys()), had):
            self.new_ids = {}  # It seems to be cut off, so the records that it lacks may still have their ids.
        self._count_new_ids()
        self._lacking = len(absent - self.new_ids.keys())
        self.twins = {number: twin.number for number, twin in twins.items()}
        self.new_ids |= {number: twin.id for number, twin in twins.items()}
        tally.renumbered += len(twins)
        self.refusal = None if force else deletion_refusal(self._catalogue, source, tally, self._lacking)
        tally.deleted += 0 if self.refusal else self._lacking

    def _twins_of(self, absent: set[int]) -> dict[int, Twin]:
        """Updates or a harvest from a new system may have come before its full dump."""
        if not absent:
            return {}
        with self._catalogue.database.read() as tx:
            possible = possible_twins(tx, self.sender.number, min(absent), self._named)
        possible = {number: first for number, first in possible.items() if number not in self._overwritten}
        return find_twins(self._catalogue, self.sender, sorted(absent), possible)

    def _strangers(self) -> Iterator[list[Entry]]:
        """The records that the source does not have under their id."""
        for batch in self.batches():
            entries = [entry for entry in batch.entries if isinstance(entry, Entry) and entry.indexed]
            yield [one for one in entries if not one.against or not one.against.live or one.against.another_book]

    def _count_new_ids(self) -> None:
        """Correct the counts, in which each renumbered record has so far been a new or an overwritten one."""
        tally, taken = self.tally, set(self.new_ids.values())
        # A record whose id goes to a renumbered one is deleted, unless it is renumbered itself.
        displaced = {number for number, id in self._overwritten.items() if id in taken}
        # The id of a renumbered record may go to a book that is really new.
        vacated = self._overwritten.keys() & self.new_ids.keys() - displaced
        self._overwritten = {n: id for n, id in self._overwritten.items() if n not in displaced and n not in vacated}
        not_new = len(self.new_ids) - len(displaced) - len(vacated)
        tally.new -= not_new
        tally.changed += not_new
        tally.deleted += len(displaced - self.new_ids.keys())
        tally.renumbered, tally.overwritten = len(self.new_ids), len(self._overwritten)

    def count_as_accepted(self) -> None:
        """A held delivery is counted by what it would do if it were accepted."""
        if self.refusal:
            self.tally.deleted, self.refusal = self.tally.deleted + self._lacking, None

    def _reason_to_hold(self) -> str | None:
        tally, settings = self.tally, self._catalogue.config.settings
        known = tally.changed + tally.unchanged
        many = max(_FEWEST_OVERWRITTEN_TO_HOLD, settings.suspicious_share * known)
        many = min(many, max(settings.deliveries.hold_overwritten, _LEAST_SHARE_OVERWRITTEN * known))
        if tally.overwritten >= many:
            again = min(self._returning, tally.overwritten)
            back = f" ({again:,} would be again what they were before an earlier delivery)" if again else ""
            which = f"{tally.overwritten:,} of {self.sender.name}'s records"
            return f"it would overwrite {which} with {tally.overwriters}{back}"
        return self._strange

    def _examples(self) -> list[Overwrite]:
        examples: list[Overwrite] = []
        rules, source = self._catalogue.rules, self.sender.name
        entries = (entry for batch in self.batches() for entry in batch.entries) if self._overwritten else ()
        for entry in entries:
            if isinstance(entry, Entry) and entry.against and entry.against.another_book:
                number = entry.against.record
                if number in self._overwritten:
                    with self._catalogue.database.read() as tx:
                        (old,) = tx.fetch(Original.select(originals).where(originals.c.record == number))
                    new = Original(number, entry.format, self.sender.encoding, entry.data)
                    was, becomes = (str(brief(decode_original(rules, source, one).record)) for one in (old, new))
                    examples.append(Overwrite(record_name(source, entry.id), was, becomes))
                if len(examples) == MOST_EXAMPLES:
                    break
        return examples
