"""ISO 2709 in UTF-8."""

from mastermerge.marc.record import Record
from mastermerge.writing.report import Report


def encode(record: Record, report: Report, holdings: frozenset[str] | None = None) -> bytes:
    directory, body, start = [], [], 0
    for tag, content in record.fields:
        data = content.encode() + b"\x1e"
        directory.append(f"{tag}{len(data):04d}{start:05d}")
        body.append(data)
        start += len(data)
    base = 25 + 12 * len(body)
    leader = f"{base + start + 1:05d}{record.leader[5:9]}a22{base:05d}{record.leader[17:20]}4500"
    return (leader + "".join(directory)).encode() + b"\x1e" + b"".join(body) + b"\x1d"
