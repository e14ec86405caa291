import csv
import io
import json
from pathlib import Path

import pytest
from lxml import html

from mastermerge.reports import charts
from mastermerge.reports.catalogue_report import catalogue_report
from mastermerge.reports.figures import ClusterSize, Overlap, SourceFigures, figures
from tests.catalogues import book, other_book, write

ISBN = "9780306406157"
SOURCES = {
    "north": [book("1"), book("2"), other_book("3")],
    "south": [book("1", isbn=ISBN), book("2", year="1990")],
}


@pytest.fixture
def loaded(library):
    for source, records in SOURCES.items():
        library.load(source, *records)
    return library


@pytest.fixture
def files():
    return [write(f"{source}.mrc", *records) for source, records in SOURCES.items()]


def figures_of(library):
    with library.catalogue.database.read() as tx:
        return figures(tx)


def test_the_figures_count_duplicates_overlap_and_what_each_source_alone_holds(loaded):
    found = figures_of(loaded)
    assert (found.records, found.masters, found.duplicates) == (5, 3, 2)
    assert found.sources == [
        SourceFigures("north", records=3, masters=2, held_alone=1, shared=1, internal_duplicates=1, with_duplicates=2),
        SourceFigures("south", records=2, masters=2, held_alone=1, shared=1, internal_duplicates=0, with_duplicates=1),
    ]
    assert found.overlap == [Overlap("north", "south", 1)]
    assert found.cluster_sizes == [ClusterSize(1, 2), ClusterSize(3, 1)]


def test_deleted_records_are_not_counted(loaded):
    loaded.delete("south:1", "south:2")
    found = figures_of(loaded)
    assert (found.records, found.overlap, found.sources[1]) == (3, [], SourceFigures("south"))


def test_vetoes_are_counted_by_index_though_a_divider_spared_matching_the_pair(loaded):
    loaded.configure(profile="swissbib")
    for source, records in SOURCES.items():
        loaded.load(source, *records)
    candidates = catalogue_report(loaded.catalogue).candidates
    assert [(one.index, one.pairs) for one in candidates.vetoes] == [("year", 2)]
    assert (candidates.merge, candidates.vetoed) == (1, 2)


def test_each_duplicate_counts_for_one_pass_or_for_a_decision(library):
    library.configure(profile="gvi")
    library.load("a", book("1"), book("2"), book("3"), other_book("4", isbn=ISBN), book("5", isbn=ISBN, year="1987"))
    library.decide("join", "a:1", "a:4")
    report = catalogue_report(library.catalogue)
    assert [(one.name, one.merges) for one in report.merges.passes] == [("without_isbn", 2), ("with_isbn", 1)]
    assert (report.merges.by_decision, report.duplicates) == (1, 4)


def test_without_weights_the_least_alike_members_are_in_doubt_and_a_cataloguer_s_join_is_not(library):
    library.configure(profile="gvi")
    library.load("a", book("1"), other_book("2"), other_book("3", isbn=ISBN), book("4", isbn=ISBN, year="1987"))
    library.decide("join", "a:1", "a:2")
    (doubtful,) = catalogue_report(library.catalogue).doubtful_clusters
    assert (doubtful.weakest_pair, doubtful.similarity) == (["a:3", "a:4"], 0.5)


def test_the_largest_clusters_and_candidate_groups_come_first(library):
    library.configure(profile="swissbib")
    library.load("a", other_book("1"), other_book("2"), book("3"), book("4"), book("5"), book("6", year="1990"))
    report = catalogue_report(library.catalogue, limit=1)
    assert [(one.size, one.members) for one in report.largest_clusters] == [(3, ["a:3", "a:4", "a:5"])]
    assert report.largest_clusters[0].title.startswith("The salt roads of the north / Quill")
    assert [(one.key, one.text, one.descriptions) for one in report.largest_groups] == [
        ("matchkey", "saltroadnort:book:print", 2)
    ]


def test_a_cluster_that_hangs_on_a_third_record_is_the_most_doubtful(library):
    library.configure(profile="knihovny")
    library.load("a", *[book(id, pages=pages, publisher=None) for id, pages in (("1", 300), ("2", 312), ("3", 324))])
    library.load("a", other_book("4"), other_book("5"))
    (doubtful,) = catalogue_report(library.catalogue).doubtful_clusters
    assert doubtful.weakest_pair == ["a:1", "a:3"]
    assert doubtful.reason.startswith("Joined only through other members.")


def test_clusters_with_less_evidence_are_more_doubtful(library):
    library.configure(profile="kobv")
    library.load("a", book("1", isbn=ISBN), book("2", isbn=ISBN), other_book("3"), other_book("4", author="Sova, Jan"))
    assert [one.members for one in catalogue_report(library.catalogue).doubtful_clusters] == [
        ["a:3", "a:4"],
        ["a:1", "a:2"],
    ]


def test_the_report_says_when_it_may_be_out_of_date(loaded):
    assert catalogue_report(loaded.catalogue).cautions == []
    loaded.deliver("north", book("9"))
    loaded.configure(profile="gvi")
    assert len(catalogue_report(loaded.catalogue).cautions) == 2


def test_the_page_is_self_contained_and_has_charts(run, files):
    run("load", *files)
    assert run("report", "-o", "report.html").code == 0
    page = html.parse("report.html")
    assert len(page.xpath("//svg[@aria-label]")) == 5
    assert not page.xpath("//script | //link | //*[@src] | //*[@style] | //a[not(starts-with(@href, '#'))]")
    assert page.xpath("//dd/text()")[:4] == ["2", "5", "3", "2"]


def test_csv_and_json_hold_the_same_figures(run, files):
    run("load", *files)
    data = run("report", "--json").json
    rows = list(csv.reader(io.StringIO(run("report", "--format", "csv").out)))
    assert data["overlap"] == [{"first": "north", "second": "south", "masters": 1}]
    assert ["overlap", "north", "south", "masters", "1"] in rows
    assert ["sources", "north", "", "internal_duplicates", "1"] in rows
    assert {len(row) for row in rows} == {5}


def test_text_from_records_stays_text(run):
    title = "=SUM(1) <script>alert(1)</script> of the north"
    run("load", "<b>&=" + write("a.mrc", book("1", title=title), book("2", title=title)), "c=a.mrc")
    page = html.fromstring(run("report").out)
    assert not page.xpath("//script | //b") and title in page.text_content()
    assert "<b>&" in page.xpath("//svg//text/text()")
    assert f"'{title}" in run("report", "--format", "csv").out


def test_merge_writes_the_report_too(run, files):
    assert run("merge", *files, "-o", "out.xml", "--report", "report.json").code == 0
    assert json.loads(Path("report.json").read_text())["duplicates"] == 2


@pytest.mark.parametrize("name", ["report.pdf", "north.mrc"])
def test_merge_refuses_a_bad_name_for_the_report_before_it_begins(name, run, files):
    assert run("merge", *files, "-o", "out.xml", "--report", name).code == 2
    assert not Path("out.xml").exists()


def test_an_emptied_catalogue_has_a_report(run):
    run("load", write("a.mrc", book("1")))
    run("delete", "a:1")
    assert "No master has more than one member." in run("report").out


def test_a_bar_is_as_long_as_its_share():
    bars = [charts.Bar("a", [10]), charts.Bar("b", [5]), charts.Bar("c", [0])]
    chart = html.fromstring(str(charts.bar_chart("Test", bars, [charts.Series("Pairs", charts.BLUE)])))
    first, second = map(float, chart.xpath("//rect/@width"))
    assert first == 2 * second


def test_large_clusters_are_charted_in_classes(loaded):
    found = figures_of(loaded)
    found.cluster_sizes += [ClusterSize(12, 3), ClusterSize(20, 4), ClusterSize(2000, 1)]
    tips = html.fromstring(str(charts.cluster_sizes_chart(found))).xpath("//rect/title/text()")
    assert tips[-2:] == ["11–20 members. Masters: 7", "1,001–2,000 members. Masters: 1"]
