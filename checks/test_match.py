"""On real records, `match` says what a load then does."""

from collections import Counter

import pytest

from checks.data_folder import DATA
from mastermerge.catalogue.deliveries.load import load_files
from mastermerge.catalogue.deliveries.source_names import files_by_source
from mastermerge.catalogue.match.trial import workbench
from tests.catalogue.match.trials import match_and_load_file
from tests.catalogues import Library


@pytest.fixture
def bench():
    with workbench() as bench:
        yield bench


def test_the_hard_set_joins_as_foretold(tmp_path, bench):
    *earlier, last = sorted((DATA / "swissbib-hard/sources").iterdir(), key=lambda path: path.name.startswith("rero"))
    with Library(str(tmp_path / "union.db")) as library:
        load_files(library.catalogue, files_by_source(list(map(str, earlier))))
        library.catalogue.settle()
        answers = match_and_load_file(library, bench, "rero", last.read_bytes())
    results = Counter(answer.result for answer in answers)
    assert results.keys() == {"joins", "new"} and min(results.values()) > 20
    assert sum(bool(answer.probable) for answer in answers) > 10


@pytest.mark.parametrize(
    ("marc21", "converted", "twins"),
    [
        ("pica/twins/gbv.mrc", "pica/twins/gbv.dat", 2),
        ("unimarc/twins/01002988236_marc21.mrc", "unimarc/twins/01002988236_rusmarc.iso", 1),
    ],
)
def test_a_record_in_another_format_finds_its_twin(tmp_path, bench, marc21, converted, twins):
    with Library(str(tmp_path / "union.db")) as library:
        match_and_load_file(library, bench, "a", (DATA / marc21).read_bytes())
        answers = match_and_load_file(library, bench, "b", (DATA / converted).read_bytes())
    assert sum(answer.result == "joins" for answer in answers) == twins
