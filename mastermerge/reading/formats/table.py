"""The table of input formats. To add a format, write its module and put its row here."""

from mastermerge.reading.formats import aleph, deleted_ids, iso2709, marcjson, marcmaker, not_read, pica, unimarc
from mastermerge.reading.formats.rows import FormatRow
from mastermerge.reading.formats.xml import dublin_core, marcxml, mods

# The first row that recognises a file or a record takes it. ISO 2709 has the loosest test, so it follows the others.
FORMATS: tuple[FormatRow, ...] = (
    marcxml.FORMAT,
    mods.FORMAT,
    dublin_core.FORMAT,
    pica.XML,
    marcjson.FORMAT,
    marcmaker.FORMAT,
    aleph.FORMAT,
    pica.JSON,
    pica.TEXT,
    not_read.MAB2,
    not_read.BREAKER,
    not_read.JAVASCRIPT,
    iso2709.FORMAT,
    deleted_ids.FORMAT,
    unimarc.FORMAT,
    not_read.COMMUNITY_INFORMATION,
)
