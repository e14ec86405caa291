"""Moments as people and spreadsheets write them."""

import re
from datetime import UTC, datetime

from mastermerge.errors import UsageError
from mastermerge.store.names import to_stamp

_MARC = re.compile(r"(\d{8})(\d{6}(?:\.\d)?)")
_SPREADSHEET = re.compile(r"(\d{1,4})([./])(\d{1,2})\2(\d{1,4})(?:,? +(\d{1,2})(:\d\d(?::\d\d)?))?")


def parse_time(text: str) -> int:
    """ISO 8601, a MARC 005, or a date whose day and month cannot be confused. Without a zone it is UTC."""
    iso = text.strip().upper()
    if found := _MARC.fullmatch(iso):
        iso = "T".join(found.groups())
    elif found := _SPREADSHEET.fullmatch(iso):
        iso = f"{_date(text, *found.group(1, 2, 3, 4))}T{(found[5] or '0').zfill(2)}{found[6] or ':00'}"
    try:
        moment = datetime.fromisoformat(iso)
    except ValueError:
        raise UsageError(f"{text!r} is not a time; write it as 2026-03-31 or 2026-03-31T18:30:00Z.") from None
    return to_stamp(moment if moment.tzinfo else moment.replace(tzinfo=UTC))


def _date(text: str, first: str, mark: str, second: str, third: str) -> str:
    if len(first) == 4:
        year, month, day = first, second, third
    elif mark == "." or int(first) > 12 or first == second:
        day, month, year = first, second, third
    elif int(second) > 12:
        month, day, year = first, second, third
    else:
        raise UsageError(f"In {text!r} the day and the month could be either way round; write it as 2026-03-31.")
    return f"{year}-{month:0>2}-{day:0>2}"
