import pytest

from mastermerge.authorities.headings import authorised_names, authorised_record
from tests.authorities.records import PICA_PERSON, leads_of
from tests.reading.deliveries import lines, only
from tests.reading.formats.test_pica import WHOLE_SET

OTHERS = ("002@ $0Tf1\n003@ $0100000037\n030A $aFährtag", "002@ $0Ts1\n003@ $0100000045\n007K $agnd$04-5\n041A $aFähre")
LEADS = leads_of(*[("names", only(one).record) for one in (PICA_PERSON, *OTHERS)])
STEIN = "$aStein, Jörg vom$d1950-"


def changes(fields):
    record = only(f"{WHOLE_SET}\n{fields}").record
    return [line for line in lines(authorised_record(record, "gbv", LEADS)) if line not in lines(record)]


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ("028C $9100000029$BHerausgeberIn$4edt", [f"700 1_ {STEIN}$eHerausgeberIn$0(DE-588)123456789$4edt"]),
        ("029F $9100000037$BVeranstalterIn", ["711 2_ $aFährtag$jVeranstalterIn$0(PPN)100000037"]),
        (
            "044K $9100000045\n044K/01 $9100000029",
            [f"600 17 {STEIN}$0(DE-588)123456789$2gnd", "650 _7 $aFähre$0(DE-588)4-5$2gnd"],
        ),
        (
            "022A $aHäfen\n028A $9100000029",
            [f"100 1_ {STEIN}$0(DE-588)123456789", "240 10 $aHäfen", "245 14 $aDas Buch der Häfen"],
        ),
        ("028A $9100000029\n029A $aHafenamt", [f"700 1_ {STEIN}$0(DE-588)123456789"]),
        pytest.param("028A $9100000045", [], id="a topic is no author"),
        pytest.param("028A $9100000061", [], id="not loaded"),
    ],
)
def test_a_link_with_only_a_ppn_gets_its_heading_from_the_authority_record(fields, expected):
    assert changes(fields) == expected


def test_matching_reads_that_heading_too():
    fields = only(f"{WHOLE_SET}\n028A $9100000029").record.by_tag()
    assert "Stein" in authorised_names(fields, "gbv", LEADS)["100"][0]
