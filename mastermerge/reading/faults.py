"""The kinds of failure that the readers tell apart among themselves."""

from mastermerge.errors import InputError, UnreadableRecord

CUT_OFF = "it is cut off before its end"


class ForeignRecord(UnreadableRecord):
    """A sound record of a kind that is not merged, such as UNIMARC. `what` names the kind in the plural."""

    def __init__(self, what: str, remedy: str = "convert them to MARC 21 first") -> None:
        super().__init__(what, remedy)
        self.what = what
        self.remedy = remedy

    def __str__(self) -> str:
        return f"{self.what} are not read; {self.remedy}"


class UnknownCodePage(UnreadableRecord):
    """The text is in some code page, and the record does not show which."""


class RefusedFile(InputError):
    """A file that gives no records. In a folder or an archive it costs only itself."""


class NotRecords(RefusedFile):
    """A file that is empty or in no record format at all, as a README is."""


def unknown_format(name: str, what: str = "is in no format that mastermerge knows") -> NotRecords:
    return NotRecords(
        f"{name} {what}; give ISO 2709, MARCXML, MARC-in-JSON, MARCMaker, Aleph sequential, MODS or Dublin Core."
    )
