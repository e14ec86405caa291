"""Serials of one title, and articles of one title in several journals."""

import pytest

from tests.matching.pairs import assert_alike, assert_told_apart, dated, describe, matcher
from tests.records import fixed

SERIAL = ("LDR as", dated("d19211938"), "245 04 $aThe Valley millers' gazette.", "260 __ $bMillers' Union,$c1921-1938.")
ARTICLE = ("LDR ab", fixed(), "100 1_ $aHartwell, Miriam", "245 10 $aSluice gates on tidal rivers reconsidered")
KEY_TITLE, UNIFORM_TITLE = "222 _0 $aValley millers' gazette$b({})", "130 0_ $aValley millers' gazette ({})"


@pytest.mark.parametrize("field", [UNIFORM_TITLE, KEY_TITLE])
@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        ("Ripon, England", "Leeds, England"),
        ("Portland, Me.", "Portland, Or."),
        ("Ripon, England : 1921", "Ripon, England : 1930"),
        ("Ripon, England : Daily", "Ripon, England : Weekly"),
        ("Deutsche Ausg.", "Éd. française"),
        ("Northern ed.", "Southern ed."),
        ("York", "New York"),
    ],
)
def test_the_qualifier_tells_serials_apart(field, ours, theirs):
    assert_told_apart(SERIAL, field.format(ours), field.format(theirs))


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        (UNIFORM_TITLE.format("Ripon, England"), KEY_TITLE.format("Ripon")),
        (UNIFORM_TITLE.format("Ripon, England"), UNIFORM_TITLE.format("Ripon, Eng.")),
        (UNIFORM_TITLE.format("Ripon"), KEY_TITLE.format("Print")),
        (UNIFORM_TITLE.format("Ripon"), ()),
        (
            (UNIFORM_TITLE.format("Ripon"), "022 __ $a0317-8471"),
            (KEY_TITLE.format("Ripon. 1921"), "022 __ $a0317-8471"),
        ),
    ],
)
def test_qualifiers_that_do_not_contradict_each_other(ours, theirs):
    assert_alike(SERIAL, ours, theirs)


def hosts(*titles):
    return [f"773 0_ $t{title}$gVol. 12 (2004), p. 45-61" for title in titles]


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        ("Journal of milling", "Journal of hydraulics"),
        ("Zeitschrift für Mühlenkunde", "Zeitschrift für Wasserbau"),
        ("Revue des moulins", "Revue des canaux"),
        ("Rivista di storia agraria", "Rivista di storia urbana"),
        ("Norland journal of history", "Norland journal of geography"),
        ("Mill studies", "River studies"),
        ("Tijdschrift voor molens", "Tijdschrift voor sluizen"),
    ],
)
def test_journals_that_share_a_word(ours, theirs):
    assert_told_apart(ARTICLE, *hosts(ours, theirs))


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        ("Journal of milling history", "J. mill. hist."),
        ("Zeitschrift für Mühlenkunde", "Zs. f. Mühlenkunde"),
        ("The milling journal", "Milling journal : organ of the Millers' Union"),
        ("Milling journal", "Milling journal (Ripon)"),
    ],
)
def test_one_journal_in_full_and_in_short(ours, theirs):
    assert_alike(ARTICLE, *hosts(ours, theirs))


@pytest.mark.parametrize("profile", ["default", "shared-print"])
@pytest.mark.parametrize("key", ["matchkey", "title_pages"])
def test_the_issues_of_a_newsletter_are_not_compared_each_with_each(key, profile):
    def issue(ending):
        title = f"245 02 $aA true diurnal :$brelating the weekly passages between both armies in Kent{ending}"
        return describe((dated("s1645    "), title), under=profile)

    may_pair = matcher(profile).may_pair
    assert not may_pair(key, issue(", 66"), issue(", 88"))
    assert may_pair(key, issue(", 66"), issue(", 66, May 1645"))
    assert may_pair(key, issue(", 66"), issue(""))
