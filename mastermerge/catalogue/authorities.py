"""One authority record, with all that can be said about it."""

from dataclasses import dataclass

from sqlalchemy import select

from mastermerge.authorities.leads import Claim
from mastermerge.authorities.numbers import in_full, number_key
from mastermerge.catalogue.catalogue import Catalogue
from mastermerge.catalogue.decisions.decide import Decision, list_decisions
from mastermerge.catalogue.lookup import KnownRecord, find_record, read_record
from mastermerge.catalogue.show import brief_masters
from mastermerge.errors import NotFound
from mastermerge.marc.brief import Brief, heading_text
from mastermerge.marc.record import Record
from mastermerge.store.authorities import leads_for, stored_authorities, with_handle
from mastermerge.store.decisions import State, involving
from mastermerge.store.handles import Role
from mastermerge.store.names import master_id
from mastermerge.store.packing import digests
from mastermerge.store.schema.catalogue import decisions, records
from mastermerge.store.transaction import Reading, storable

MOST_MASTERS = 100


@dataclass
class Destination:
    name: str | None
    """None if that record is not loaded."""
    number: str
    heading: str


@dataclass
class ShownAuthority:
    name: str
    heading: str
    numbers: list[str]
    former_numbers: list[str]
    standard_numbers: list[str]
    """With those of the records that lead to it."""
    differentiated: bool | None
    """None if it is not a person's."""
    leads_to: Destination | None
    """The record that headings take in its place: the target of a redirect, or a better copy."""
    decisions: list[Decision]
    masters: dict[str, Brief]
    """The oldest of the masters with a link that leads where it leads, by id."""
    master_count: int
    record: Record

    @property
    def kind(self) -> str:
        if self.differentiated is None:
            return "Authority record"
        return "Person" if self.differentiated else "Undifferentiated name"


def names_an_authority(tx: Reading, name: str) -> bool:
    try:
        return _record_to_show(tx, name).is_authority
    except NotFound:
        return False


def _record_to_show(tx: Reading, name: str) -> KnownRecord:
    """A former or a standard number will do for looking, though not for deleting or deciding."""
    try:
        return find_record(tx, name, master_too=False, authority_too=True)
    except NotFound:
        key = number_key(in_full(storable(name), ""))
        if lead := leads_for(tx, digests([key])).of(key) if key else None:
            return find_record(tx, lead.record.name, authority_too=True)
        if key and name.strip().startswith(("(", "http")):
            raise NotFound(f"No authority record has the number {storable(name)}, or several claim it.") from None
        raise


def show_authority(catalogue: Catalogue, name: str) -> ShownAuthority:
    """`name` is SOURCE:ID, or one of its numbers."""
    with catalogue.database.read() as tx:
        known = _record_to_show(tx, name)
        if not known.is_authority:
            raise NotFound(f"{known.name} is no authority record; ask for its master.")
        own = stored_authorities(tx, [known.number])[known.number]
        leads = leads_for(tx, digests(own.keys))
        staying = leads.staying(own)
        led = {number: leads.of(number_key(number)) for number in leads.numbers()}
        numbers = {number: lead.claim for number, lead in led.items() if lead and lead.record == staying}
        titles = with_handle(tx, Role.HEADING, digests({*map(number_key, (*numbers, *staying.numbers))}))
        linking = sorted(set(tx.column(select(records.c.master).where(tx.among(records.c.id, titles)))) - {None})
        briefs = brief_masters(tx, linking[:MOST_MASTERS])
        standing = decisions.c.state.in_([State.ACTIVE.value, State.PENDING.value])
        made = list_decisions(tx, involving(tx, [known.number]), standing)
        record = catalogue.rules.public(read_record(tx, catalogue.rules, known), known.source)
    is_loaded = not staying.targets
    stays = is_loaded and staying.name == own.name
    destination = Destination(staying.name if is_loaded else None, staying.numbers[0], heading_text(staying.heading))
    return ShownAuthority(
        name=known.name,
        heading=heading_text(own.heading),
        numbers=list(own.numbers),
        former_numbers=[one for one, claim in numbers.items() if claim is Claim.FORMER] if stays else list(own.former),
        standard_numbers=[one for one, claim in numbers.items() if claim is Claim.STANDARD] if stays else [],
        differentiated=own.differentiated if own.is_person else None,
        leads_to=None if stays else destination,
        decisions=made,
        masters={master_id(master): briefs[master] for master in sorted(briefs)},
        master_count=len(linking),
        record=record,
    )
