"""hebis's guard on redirecting one person to another."""

from collections.abc import Sequence

from mastermerge.authorities.authority import Authority, surname
from mastermerge.catalogue.lookup import KnownRecord
from mastermerge.marc.brief import heading_text
from mastermerge.store.authorities import leads_for, stored_authorities
from mastermerge.store.packing import digests
from mastermerge.store.transaction import Reading


class PersonGuard:
    """An undifferentiated name may go to a person. A differentiated person is for the authority file to merge."""

    def __init__(self, tx: Reading, records: Sequence[KnownRecord]) -> None:
        self._records = records
        self._stored = stored_authorities(tx, [record.number for record in records])
        self._leads = leads_for(tx, digests({key for one in self._stored.values() for key in one.keys}))

    def refusals(self) -> list[str]:
        if strangers := [one for one in self._records if not (one.is_authority and self._own(one).is_person)]:
            return [f"{one.name} is not the authority record of a person" for one in strangers]
        source, target = map(self._own, self._records)
        if self._leads.staying(source) == self._leads.staying(target):
            return ["the two lead to one record already"]
        causes = [
            f"{one.name} leads to {self._leads.staying(one).numbers[0]} already"
            for one in (source, target)
            if self._leads.is_redirected(one)
        ]
        if source.differentiated or (not causes and self._leads.staying(source).differentiated):
            both = "both are differentiated persons" if target.differentiated else "it is a differentiated person"
            causes.append(f"{both}, and only an undifferentiated name can be redirected")
        return causes

    def warnings(self) -> list[str]:
        source, target = (self._own(record).heading for record in self._records)
        if surname(source) == surname(target):
            return []
        return [f"the surnames differ ({heading_text(source)} and {heading_text(target)})"]

    def _own(self, record: KnownRecord) -> Authority:
        return self._stored[record.number]
