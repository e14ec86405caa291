"""The formats that are recognised only so that they can be refused by name."""

from mastermerge.reading.formats.rows import RefusedDialect, RefusedFormat

MAB2 = RefusedFormat(rb"\A(?:### )?[0-9]{5}[a-z]M2\.0", "holds MAB2 records, which are not read")
BREAKER = RefusedFormat(
    rb"\A[^\t\n]+\tLDR\t", "is a Catmandu Breaker listing, which has lost the indicators and the ends of the fields"
)
JAVASCRIPT = RefusedFormat(rb"\A[\[\s]*\{\s*leader\s*:", "is not valid JSON, because its keys have no quotation marks")
COMMUNITY_INFORMATION = RefusedDialect(
    "community information records",
    lambda record: record.leader[6] == "q",
    "give bibliographic, holdings and authority records only",
)
