import pytest

from mastermerge.authorities.headings import authorised_names, authorised_record, link_keys
from mastermerge.marc.field_text import field_text
from tests.authorities.records import authority, leads_of, redirect
from tests.records import record

LEADS = leads_of(
    authority(1, "100 1_ $aQuill, Marian$d1931-2010", "024 7_ $a0000 0001 2345 6789$2isni", former=[91]),
    authority(2, "100 0_ $aMarian$cof York", "035 __ $a(PPN)22", "400 1_ $aYork, Marian"),
    authority(3, "110 2_ $aHarbour Board$gYork", "410 2_ $aYork$bHarbour Board"),
    authority(4, "150 __ $aSalt trade", "450 __ $aSalt$xTrade"),
    authority(5, "100 1_ $aQuill, Marian$d1931-2010$tSalt roads"),
    authority(6, "151 __ $aEboracum"),
    authority(7, "130 _4 $aThe northern series"),
    authority(8, "150 __ $aBees$xBehaviour"),
    authority(9, "111 2_ $aSalt Congress"),
    redirect(92, 93),
    (
        "lc",
        record(
            "001 n  50000001 ",
            "003 DLC",
            "010 __ $an  50000001 $zn  50000002 ",
            "100 1_ $aRoy, Anne,$d1900-1980",
            leader="00000nz  a2200000n  4500",
        ),
    ),
)


def authorised(line, *more):
    return field_text(authorised_record(record(line, *more), "alder", LEADS).fields[0])


@pytest.mark.parametrize(
    ("delivered", "expected"),
    [
        ("100 1_ $aQuill, M.$0(DE-588)91$eauthor$4aut", "100 1_ $aQuill, Marian$d1931-2010$0(DE-588)1$eauthor$4aut"),
        ("100 1_ $6880-01$aQuill$DMarian$0(DE-588)1", "100 1_ $6880-01$aQuill, Marian$d1931-2010$0(DE-588)1"),
        (
            "700 1_ $0(DE-588)91$0https://d-nb.info/gnd/91$aQuill",
            "700 1_ $0(DE-588)1$0https://d-nb.info/gnd/1$aQuill, Marian$d1931-2010",
        ),
        ("700 1_ $aQuill$0(DE-588)91$0(DE-588)1", "700 1_ $aQuill, Marian$d1931-2010$0(DE-588)1"),
        (
            "700 12 $iContains:$aQuill, M.$tPoems$lFrench$0(DE-588)1",
            "700 12 $iContains:$aQuill, Marian$d1931-2010$tPoems$lFrench$0(DE-588)1",
        ),
        (
            "700 12 $aQuill, M.$tSalzstraßen$lGerman$0(DE-588)5",
            "700 12 $aQuill, Marian$d1931-2010$tSalt roads$lGerman$0(DE-588)5",
        ),
        ("240 14 $aThe salt road$lGerman$0(DE-588)5", "240 10 $aSalt roads$lGerman$0(DE-588)5"),
        (
            "600 17 $aYork, Marian$xLetters$vIndexes$0(DE-588)2$2gnd",
            "600 07 $aMarian$cof York$xLetters$vIndexes$0(DE-588)2$2gnd",
        ),
        (
            "710 1_ $aYork$bHarbour Board$bArchives$0(DE-588)3$4isb",
            "710 2_ $aHarbour Board$gYork$bArchives$0(DE-588)3$4isb",
        ),
        ("710 1_ $aYork$0(DE-588)6", "710 1_ $aEboracum$0(DE-588)6"),
        ("711 2_ $aSalt Congress$n5$d1990$0(DE-588)9", "711 2_ $aSalt Congress$n5$d1990$0(DE-588)9"),
        ("650 _7 $aSalt$xTrade$zYork$0(DE-588)4", "650 _7 $aSalt trade$zYork$0(DE-588)4"),
        ("650 _7 $aBee$xBehaviour$xHistory$0(DE-588)8", "650 _7 $aBees$xBehaviour$xHistory$0(DE-588)8"),
        ("689 01 $aYork$Dg$0(DE-588)6", "689 01 $aEboracum$Dg$0(DE-588)6"),
        (
            "830 _0 $aNorthern series ;$v12$x1234-5679$0(DE-588)7",
            "830 _4 $aThe northern series ;$v12$x1234-5679$0(DE-588)7",
        ),
        ("880 1_ $6100-01$aКуилл$0(DE-588)91", "880 1_ $6100-01$aКуилл$0(DE-588)1"),
        ("100 1_ $aGone, N.$0(DE-588)92", "100 1_ $aGone, N.$0(DE-588)93"),
        (
            "100 1_ $aQuill$0(isni)0000000123456789",
            "100 1_ $aQuill, Marian$d1931-2010$0(DE-588)1$0(isni)0000000123456789",
        ),
        ("100 1_ $aYork, M.$0(PPN)22", "100 0_ $aMarian$cof York$0(DE-588)2"),
        # The library's punctuation stays.
        ("100 1_ $aRoy, Ann,$eauthor.$0n 50000002", "100 1_ $aRoy, Anne,$d1900-1980,$eauthor.$0(DLC)n50000001"),
        (
            "100 1_ $aRoy, Anne,$d1900-$eauthor.$0(DLC)n50000001",
            "100 1_ $aRoy, Anne,$d1900-1980,$eauthor.$0(DLC)n50000001",
        ),
        (
            "600 10 $aRoy, Anne,$d1900-$vDiaries.$0(DLC)n50000001",
            "600 10 $aRoy, Anne,$d1900-1980$vDiaries.$0(DLC)n50000001",
        ),
        (
            "700 1_ $aRoy, Anne.$0http://id.loc.gov/authorities/names/n50000002",
            "700 1_ $aRoy, Anne,$d1900-1980.$0http://id.loc.gov/authorities/names/n50000001",
        ),
    ],
)
def test_a_linked_heading_takes_the_current_number_and_the_authorised_form(delivered, expected):
    assert authorised(delivered) == authorised(expected) == expected


@pytest.mark.parametrize(
    "line",
    [
        pytest.param("100 1_ $aQuill, M.$0(DE-588)404", id="an unknown number"),
        pytest.param("100 1_ $aQuill, M.", id="no number"),
        pytest.param("100 1_ $aQuill, M.$0(DE-588)5", id="the number of a work"),
        pytest.param("100 1_ $aQuill, M.$0(DE-588)4", id="the number of a topic"),
        pytest.param("100 1_ $aAdeyemi, Tunde$0(PPN)22", id="the PPN of another network"),
        pytest.param("650 _7 $aCaravans$xSalt$0(DE-588)404$0(DE-588)4", id="the number of a subdivision"),
        pytest.param("600 10 $aQuill, M.$0(isni)0000000123456789", id="a subject with only a standard number"),
        pytest.param("100 1_ $aQuill, M.$0(DE-588)404$0(isni)0000000123456789", id="another person of the same file"),
        pytest.param("852 __ $aMain$0(DE-588)91", id="no heading"),
    ],
)
def test_other_fields_stay_as_they_are(line):
    assert authorised(line) == line


def test_a_bare_number_is_of_the_agency_in_003_or_else_of_the_source():
    assert authorised("100 1_ $aQuill$01", "003 DE-588") == "100 1_ $aQuill, Marian$d1931-2010$01"
    assert link_keys(record("100 1_ $aQuill$01").by_tag(), "alder") == {"(alder)1"}


def test_matching_reads_the_authorised_name_first_and_then_the_delivered_one():
    fields = record("100 1_ $aYork, M.$0(DE-588)2$4aut", "700 1_ $aQuill, Marian$0(DE-588)1").by_tag()
    found = authorised_names(fields, "alder", LEADS)
    assert [field_text((tag, one)) for tag in ("100", "700") for one in found[tag]] == [
        "100 0_ $aMarian$cof York$0(DE-588)2$4aut",
        "100 1_ $aYork, M.$4aut",
        "700 1_ $aQuill, Marian$d1931-2010$0(DE-588)1",
    ]
