"""Test records, written as a cataloguer would jot them down."""

from unicodedata import normalize

from mastermerge.marc.record import DELIMITER, Record, is_control

BOOK = "00000nam a2200000 i 4500"


def record(*lines, leader=BOOK):
    """record("001 7", "245 10 $aEmma /$cJane Austen."). An underscore is a blank indicator."""
    fields = []
    for line in lines:
        tag, content = line[:3], normalize("NFC", line[4:])
        if not is_control(tag):
            content = content[:2].replace("_", " ") + content[3:].replace("$", DELIMITER)
        fields.append((tag, content))
    return Record(leader, fields)


def fixed(year="2004", language="eng", form=" ", place="enk"):
    """The 008 of a book, as a line for `record`."""
    return f"008 040101s{year}    {place}     {form}     000 0 {language} d"
