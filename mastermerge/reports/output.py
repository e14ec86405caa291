"""A report as one self-contained HTML page, as CSV or as JSON."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import astuple
from pathlib import PurePath
from typing import Any

from mastermerge.errors import UsageError
from mastermerge.marc.json_data import plain
from mastermerge.reports import charts
from mastermerge.reports.catalogue_report import CatalogueReport
from mastermerge.reports.faults import FaultKind
from mastermerge.reports.source_report import SourceReport
from mastermerge.writing.tables import table_row

AnyReport = CatalogueReport | SourceReport

_FORMATS = {"html": "html", "htm": "html", "csv": "csv", "tsv": "tsv", "json": "json"}
_HEADINGS = {
    FaultKind.INVALID_ISBN: "Invalid ISBNs",
    FaultKind.INVALID_ISSN: "Invalid ISSNs",
    FaultKind.SHARED_ISBN: "One ISBN on unrelated titles",
    FaultKind.YEARS_DISAGREE: "Years that disagree",
    FaultKind.NO_TITLE: "Records without a title",
    FaultKind.BROKEN_LINK: "Broken links",
    FaultKind.UNREADABLE: "Unreadable records",
}


def report_format(path: str, name: str | None = None) -> str:
    """The format that is named, else the path's suffix. Standard output takes HTML."""
    if name is not None:
        if name.lower() not in _FORMATS:
            raise UsageError(f"There is no report format {name!r}; give --format html, csv, tsv or json.")
        return _FORMATS[name.lower()]
    suffix = PurePath(path.lower().removesuffix(".gz")).suffix[1:]
    if suffix not in _FORMATS and path != "-" and not path.startswith("/dev/"):
        raise UsageError(f"The name {path} shows no report format; end it in .html, .csv, .tsv or .json.")
    return _FORMATS.get(suffix, "html")


def render(report: AnyReport, format: str) -> bytes:
    if format == "html":
        text = _page(report)
    elif format == "json":
        text = json.dumps(plain(report), indent=2, ensure_ascii=False) + "\n"
    else:
        rows = _source_rows(report) if isinstance(report, SourceReport) else _catalogue_rows(report)
        text = "".join(table_row(row, "," if format == "csv" else "\t") for row in rows)
    return text.encode()


def _page(report: AnyReport) -> str:
    from jinja2 import Environment, PackageLoader, StrictUndefined

    environment = Environment(
        loader=PackageLoader("mastermerge.reports"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"number": "{:,}".format, "percent_of": _percent, "bars": _bars, "astuple": astuple}
    template = environment.get_template("source.html" if isinstance(report, SourceReport) else "catalogue.html")
    return template.render(report=report, charts=charts, headings=_HEADINGS)


def _percent(part: int, whole: int) -> str:
    return f"{100 * part / whole:.1f}\N{NARROW NO-BREAK SPACE}%" if whole else "–"


def _bars(items: Sequence[tuple[str, int]], title: str, unit: str) -> str:
    bars = [charts.Bar(label, [value]) for label, value in items]
    return charts.bar_chart(title, bars, [charts.Series(unit, charts.BLUE)])


def _catalogue_rows(report: CatalogueReport) -> Iterator[Sequence[object]]:
    """One figure on each line, which suits a pivot table."""
    data = plain(report)
    yield "section", "subject", "other", "measure", "value"
    for measure in ("as_of", "records", "masters", "duplicates", "to_review", "records_in_crowds"):
        yield "totals", "", "", measure, data[measure]
    for caution in report.cautions:
        yield "totals", "", "", "caution", caution
    sections: list[tuple[str, list[dict[str, Any]], str, str]] = [
        ("sources", data["sources"], "name", ""),
        ("overlap", data["overlap"], "first", "second"),
        ("cluster_sizes", data["cluster_sizes"], "members", ""),
        ("largest_clusters", data["largest_clusters"], "master", ""),
        ("doubtful_clusters", data["doubtful_clusters"], "master", ""),
        ("passes", data["merges"]["passes"], "name", ""),
        ("decisions", [{"merges": report.merges.by_decision}], "", ""),
        ("vetoes", data["candidates"].pop("vetoes"), "index", ""),
        ("candidates", [data["candidates"]], "", ""),
        ("largest_groups", data["largest_groups"], "key", "text"),
        ("crowds", data["crowds"], "key", "text"),
    ]
    for section, entries, subject, other in sections:
        for entry in entries:
            about = entry.pop(subject, ""), entry.pop(other, "")
            for measure, value in entry.items():
                yield section, *about, measure, " ".join(value) if isinstance(value, list) else value


def _source_rows(report: SourceReport) -> Iterator[Sequence[object]]:
    """One finding on each line."""
    yield "finding", "record_id", "title", "field", "value", "message"
    for asked in report.questions:
        about = f"Asked by {asked.who}, {asked.when[:10]}. The other record: {asked.other_title}. {asked.reason}"
        yield "question", asked.record_id, asked.title, "", asked.other_record, f"{asked.question} ({about})"
    lists = {"internal_duplicate": report.internal_duplicates, "probable_duplicate": report.probable_duplicates}
    for finding, groups in lists.items():
        verb = "Describes" if finding == "internal_duplicate" else "May describe"
        for group in groups:
            for one in group.records:
                other = group.records[one is group.records[0]].record_id
                yield finding, one.record_id, one.title, "", group.master, f"{verb} the same edition as {other}."
    for fault in report.faults:
        yield fault.kind, fault.record_id, fault.title, fault.field, fault.value, fault.message
    if count := report.authorities.records:
        yield "authority_records", "", "", "", count, "So many are authority records, which make no masters."
    for tag, count in report.unconverted.items():
        yield "not_converted", "", "", tag, count, "In this many records, the field was not converted to MARC 21."
