"""Reading the published masters."""

from mastermerge.marc.record import Record
from mastermerge.store.names import to_time
from mastermerge.store.packing import decompress, unpack_record


def published_record(body: bytes, changed: int) -> Record:
    """The master with its 005. That is stored apart, so that a rebuild can tell whether anything else changed."""
    record = unpack_record(decompress(body))
    moment = to_time(changed)
    place = next((at for at, (tag, _) in enumerate(record.fields) if tag > "005"), len(record.fields))
    record.fields.insert(place, ("005", f"{moment:%Y%m%d%H%M%S}.{moment.microsecond // 100_000}"))
    return record


def pack_sources(numbers: set[int]) -> str:
    """Commas on both sides let LIKE '%,5,%' find one source."""
    return f",{','.join(map(str, sorted(numbers)))}," if numbers else ""


def unpack_sources(text: str) -> set[int]:
    return {int(number) for number in text.split(",") if number}
