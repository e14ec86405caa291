"""The baseline: one process in which pymarc reads and writes the records, and does nothing else.

python -m benchmarks.baseline OUT FILE...
"""

import sys
from collections.abc import Sequence

import pymarc


def copy_iso2709(paths: Sequence[str], target: str) -> None:
    with open(target, "wb") as output:
        for path in paths:
            with open(path, "rb") as file:
                for record in pymarc.MARCReader(file):
                    if record:
                        output.write(record.as_marc())


def copy_marcxml(paths: Sequence[str], target: str) -> None:
    with open(target, "wb") as output:
        writer = pymarc.XMLWriter(output)
        pymarc.map_xml(writer.write, *paths)  # type: ignore[no-untyped-call]
        writer.close(close_fh=False)


if __name__ == "__main__":
    (copy_marcxml if sys.argv[1].endswith(".xml") else copy_iso2709)(sys.argv[2:], sys.argv[1])
