import pytest

from tests.catalogues import write
from tests.profiles.pairs import described, item, outcome, rules
from tests.records import fixed

ISBN, TITLE = "020 __ $a978-3-8362-1802-3", "245 10 $aJava ist auch eine Insel :$bdas umfassende Handbuch"
JAVA = (fixed("2012"), "100 1_ $aUllenboom, Christian", TITLE, "260 __ $aBonn :$bGalileo Press,$c2012")
PUBLISHED = ["book:9783836218023:2012", "book:ullenboom:javaistaucheineinsel:2012"]


def keys(one):
    return dict(rules("gvi").matcher.shown_keys(described("gvi", one)))


def test_the_three_keys_come_out_as_published():
    assert keys(item(ISBN, *JAVA)) == {
        "key1": PUBLISHED[0],
        "key2": f"{PUBLISHED[1]}:galileopress",
        "key3": PUBLISHED[1],
    }


def test_explain_and_the_export_of_members_show_the_published_keys(run):
    write("a.mrc", item("001 1", ISBN, *JAVA), item("001 2", ISBN, *JAVA))
    run("load", "a.mrc", "--profile", "gvi")
    with open("config.yaml", "w") as config:
        config.write("profile: gvi")
    shared = [text for _, text in run("explain", "a:1", "a:2", "--json").json["shared_keys"]]
    exported = run("export", "--members", "--format", "mrk").out
    for key in PUBLISHED:
        assert key in shared
        assert f"$a{key}$2key" in exported


@pytest.mark.parametrize(
    ("material", "kind", "field"),
    [
        ("thesis", "book", "502 __ $aDiss."),
        ("thesis", "score", "502 __ $aDiss."),
        ("journal", "serial", "007 cr"),
        ("ebook", "book", "007 cr"),
        ("ebook", "book", fixed(form="o")),
        ("book", "book", None),
        ("article", "article", None),
        ("music", "score", None),
        ("sound", "sound", None),
        ("video", "video", None),
        ("map", "map", None),
        ("mixed", "mixed", None),
        ("other", "software", None),
    ],
)
def test_the_material_is_the_first_that_fits(material, kind, field):
    assert described("gvi", item(TITLE, field, kind=kind))["material"] == (material,)


@pytest.mark.parametrize(
    ("index", "choices"),
    [
        (
            "author",
            {
                "100 1_ $aQuill, Marian": "quill",
                "110 2_ $aSalt Museum": "saltmuseum",
                "111 2_ $aSalt Congress": "saltcongress",
                "700 1_ $aAdeyemi, Tunde": "adeyemi",
                "710 2_ $aBee Society": "beesociety",
                "711 2_ $aBee Forum": "beeforum",
                "245 00 $aSalt /$cM. Quill": "mquill",
            },
        ),
        (
            "publisher",
            {
                "260 __ $bVerlag Anna Kranich Nachf.": "anna kranich",
                "264 _1 $bReiher-Verlag": "reiher",
                "502 __ $cUni Ulm": "uni ulm",
            },
        ),
        ("pubdate", {fixed("2012"): "2012", "260 __ $cc2011": "2011"}),
        (
            "isbn",
            {
                "020 __ $a0-306-40615-2": "9780306406157",
                "020 __ $z9783161484100": "9783161484100",
                "020 __ $9978-3-8362-1802-3": "9783836218023",
            },
        ),
    ],
)
def test_each_part_comes_from_the_first_of_its_fields(index, choices):
    fields = list(choices)
    found = [described("gvi", item(*reversed(fields[start:])))[index] for start in range(len(fields))]
    assert found == [(value,) for value in choices.values()]


def test_the_title_is_its_first_five_words():
    assert keys(item("245 10 $aThe salt roads of the north"))["key3"] == "book::thesaltroadsofthe:"


def test_a_map_adds_its_sheet_and_an_article_its_host():
    more = ("245 10 $aSalt", "830 _0 $aSheets ;$v12", "773 0_ $tRoad News$g4 (2004)")
    titles = [described("gvi", item(*more, kind=kind))["title"] for kind in ("map", "article", "book")]
    assert titles == [("salt12",), ("saltroadnews42004",), ("salt",)]


def test_an_equal_isbn_and_year_group_whatever_the_titles():
    assert outcome("gvi", item(ISBN, *JAVA), item(ISBN, fixed("2012"), "245 10 $aBees")).verdict == "merge"
    assert outcome("gvi", item(ISBN, *JAVA), item(ISBN, fixed("2013"), *JAVA[1:])).verdict == "distinct"


def test_the_second_key_groups_only_records_without_an_isbn():
    assert outcome("gvi", item(*JAVA), item(*JAVA)).verdict == "merge"
    assert outcome("gvi", item(*JAVA), item(ISBN, *JAVA)).verdict == "distinct"
    assert outcome("gvi", item("020 __ $a9783161484100", *JAVA), item(ISBN, *JAVA)).verdict == "distinct"


def test_the_third_key_groups_nothing():
    assert outcome("gvi", item(*JAVA), item(*JAVA[:3], "260 __ $bRheinwerk")).verdict == "distinct"


def test_a_record_without_isbn_and_title_has_no_key():
    assert keys(item(fixed("2012"), "100 1_ $aQuill, Marian")) == {}
