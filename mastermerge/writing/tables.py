"""Tables for spreadsheets."""

import re
from collections.abc import Sequence

# Leading apostrophes are guarded too, so that reading can always take exactly one away.
_FORMULA = re.compile(r"'*(?:[\t\r]|\s*[-=+@＝＋－＠])")
_NUMBER = re.compile(r"-[0-9]+(?:\.[0-9]+)?")


def table_row(values: Sequence[object], delimiter: str = "\t") -> str:
    """One line with its end. Text that starts like a formula gets an apostrophe, so that it stays text."""
    return delimiter.join([cell(value, delimiter) for value in values]) + "\n"


def cell(value: object, delimiter: str = "\t") -> str:
    if value is None:
        return ""
    text = str(value)
    if text.isalnum() or isinstance(value, int | float):
        return text
    if _FORMULA.match(text) and not _NUMBER.fullmatch(text):
        text = "'" + text
    if delimiter in text or '"' in text or "\n" in text or "\r" in text:
        return '"' + text.replace('"', '""') + '"'
    return text
