"""Some checks take every file of a folder, and would not notice that one is missing."""

import pytest

from checks.data_folder import DATA

FILES = {
    "formats/aleph-seq": 5,
    "formats/dublin-core": 4,
    "formats/marc-in-json": 5,
    "formats/marc8": 11,
    "formats/marcxml-variants": 8,
    "formats/mods": 5,
    "formats/mrk": 5,
    "formats/newlines": 1,
    "formats/oai-pmh": 3,
    "formats/other-formats": 3,
    "formats/sru": 2,
    "formats/wrong-leader09": 4,
    "formats/wrong-lengths": 4,
    "mixed": 20,
    "authority": 6,
    "aco/sources": 7,
    "hathitrust/sources": 1,
    "loc-books/sources": 1,
    "swissbib-hard/sources": 16,
    "swissbib-production/sources": 21,
}


@pytest.mark.parametrize("folder", FILES)
def test_no_file_is_missing(folder):
    assert len(list((DATA / folder).iterdir())) >= FILES[folder]
