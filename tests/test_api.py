import pymarc
import pytest

import mastermerge
from mastermerge.marc.pymarc_records import to_pymarc
from tests.catalogues import book, other_book


def test_merge_gives_pymarc_masters_and_leaves_the_records_alone():
    north = [to_pymarc(book(1, "852 __ $aNorth")), to_pymarc(other_book(2))]
    south = [to_pymarc(book(7, "852 __ $aSouth"))]
    before = [record.as_marc() for record in north]
    first, second = mastermerge.merge({"north": north, "south": south}, config={"sources": {"south": {"priority": 1}}})
    assert (first.members, first.preferred, second.members) == (("north:1", "south:7"), "south:7", ("north:2",))
    assert isinstance(first.record, pymarc.Record)
    assert first.record["001"].data == first.id
    assert sorted(field["a"] for field in first.record.get_fields("852")) == ["North", "South"]
    assert [record.as_marc() for record in north] == before


def test_merge_takes_a_plain_list_and_records_made_by_hand():
    bare = pymarc.Record()
    bare.add_field(pymarc.Field("245", pymarc.Indicators("0", "0"), [pymarc.Subfield("a", "Almanac")]))
    masters = mastermerge.merge(iter([to_pymarc(book(1)), to_pymarc(book(2)), bare]))
    assert [len(master.members) for master in masters] == [2, 1]
    assert mastermerge.merge([]) == []


def test_a_record_that_pymarc_could_not_read_is_an_error_with_its_position():
    with pytest.raises(mastermerge.UnreadableRecord, match="north, record 2"):
        mastermerge.merge({"north": [to_pymarc(book(1)), None]})


def test_explain_gives_the_verdict_and_each_index():
    found = mastermerge.explain(to_pymarc(book(1)), to_pymarc(book(2, year="1990")))
    year = next(row for row in found.indices if row.index == "year")
    assert (found.verdict, year.left, year.right, year.case) == ("distinct", ("2004",), ("1990",), "conflict")
    assert mastermerge.explain(to_pymarc(book(1)), to_pymarc(book(2))).verdict == "merge"


def test_a_wrong_setting_is_a_config_error():
    with pytest.raises(mastermerge.ConfigError, match="organisation"):
        mastermerge.merge([], config={"organization": "X"})
