"""MARCMaker text."""

from mastermerge.marc.record import Record, is_control
from mastermerge.writing.report import Report


def encode(record: Record, report: Report, holdings: frozenset[str] | None = None) -> bytes:
    lines = [f"=LDR  {record.leader}"]
    for tag, content in record.fields:
        blanks = len(content) if is_control(tag) else 2
        text = content[:blanks].replace(" ", "\\") + content[blanks:].replace("$", "{dollar}").replace("\x1f", "$")
        lines.append(f"={tag}  {text}")
    return ("\n".join(lines) + "\n\n").encode()
