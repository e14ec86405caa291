import pytest

from tests.catalogues import book
from tests.profiles.pairs import described, explanation, item, outcome

# Each field: a value, one that disagrees, and the published weights for agree, one missing and disagree.
TABLE = {
    "author": ("100 1_ $aQuill, Marian", "100 1_ $aAdeyemi, Tunde", 40, 10, 30),
    "title": ("245 10 $aSalt roads", "245 10 $aSalt roads and pepper ports of Asia", 70, 0, 30),
    "standard_number": ("020 __ $a9780306406157", "020 __ $a9783161484100", 80, 10, 20),
    "year": ("260 __ $c2004", "260 __ $c2005", 20, 0, 40),
    "place": ("260 __ $aYork", "260 __ $aLeeds", 20, 5, 30),
    "publisher": ("260 __ $bHarbour Press", "260 __ $bMeadow Books", 20, 5, 20),
    "edition": ("250 __ $a2nd ed.", "250 __ $a3rd ed.", 10, 5, 5),
    "pages": ("300 __ $a312 p.", "300 __ $a318 p.", 30, 0, 40),
}
TITLE = TABLE["title"][0]


def weight(index, a, b):
    (only,) = explanation("kobv", item(a), item(b)).passes
    return sum(row.weight for row in only.rows if row.index == index)


def full(*disagreeing):
    return item(*[row[name in disagreeing] for name, row in TABLE.items()])


@pytest.mark.parametrize("index", TABLE)
def test_each_field_has_its_published_weights(index):
    field, other, agree, missing, disagree = TABLE[index]
    assert [weight(index, field, each) for each in (field, None, other)] == [agree, missing, -disagree]
    assert weight(index, None, None) == 0


@pytest.mark.parametrize(
    ("index", "a", "b"),
    [
        ("author", "100 1_ $aQuill, Marian", "700 1_ $aQuill, Marion."),
        ("title", "245 10 $aThe salt roads of the north", "245 10 $aThe salt roads of the norht"),
        ("title", "245 10 $aSALT ROADS!", "245 10 $aSalt roads : a history"),
        ("standard_number", "022 __ $a0317-8471", "022 __ $a03178471"),
        ("year", "260 __ $cca. 1830", "264 _1 $c1830."),
        ("place", "260 __ $aYork ;$aLeeds", "260 __ $a[York, England]"),
        ("publisher", "260 __ $bHarbour Press", "260 __ $bHarbor Press,"),
        ("edition", "250 __ $a2. Aufl.", "250 __ $a2nd ed."),
        ("pages", "300 __ $a312 p.", "300 __ $axii, 317 S."),
    ],
)
def test_near_values_agree(index, a, b):
    assert weight(index, a, b) == TABLE[index][2]


def test_a_title_is_cut_at_sixty_characters():
    assert described("kobv", item("245 10 $a" + "salt " * 30))["title"] == ("salt " * 12,)


def test_the_weights_in_favour_must_be_more_than_75():
    assert outcome("kobv", item(TITLE), item(TITLE, "260 __ $aYork")).verdict == "distinct"  # 70 + 5
    assert outcome("kobv", item(TITLE), item(TITLE, "100 1_ $aQuill, M.")).verdict == "merge"  # 70 + 10


def test_the_weights_against_must_be_less_than_40():
    assert outcome("kobv", full(), full("author", "edition")).verdict == "merge"  # 30 + 5
    assert outcome("kobv", full(), full("standard_number", "publisher")).verdict == "distinct"  # 20 + 20


def test_the_weights_against_are_not_taken_from_those_in_favour():
    a, b = (item(TITLE, "260 __ $c2004", author) for author in TABLE["author"][:2])
    assert outcome("kobv", a, b).verdict == "merge"


def test_another_title_alone_does_not_prevent_a_merge():
    assert outcome("kobv", full(), full("title")).verdict == "merge"


def test_candidates_share_the_material_and_the_first_title_words():
    isbn = TABLE["standard_number"][0]
    assert outcome("kobv", item(TITLE, isbn), item("245 10 $aThe salt roads", isbn)).verdict == "merge"
    assert outcome("kobv", item(TITLE, isbn), item("245 10 $aOld salt roads", isbn)).verdict == "distinct"
    assert outcome("kobv", item(TITLE, isbn), item(TITLE, isbn, kind="sound")).verdict == "distinct"


def test_the_heaviest_difference_names_the_veto():
    assert outcome("kobv", full(), full("place", "publisher")).veto == "place"


def test_a_thin_record_does_not_chain_two_editions(library):
    library.configure(profile="kobv")
    library.load("a", book("1"), book("2", year="1990"), book("3", year=None))
    assert library.clusters() == ["a:1 a:3", "a:2"]
