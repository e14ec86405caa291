"""One noisy member does not cut a cluster in pieces, and a veto still holds."""

from itertools import combinations, permutations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mastermerge.clustering.clusters import cluster
from mastermerge.clustering.joining import Rulings
from mastermerge.clustering.pairs import Link
from mastermerge.matching.spec import Clustering
from mastermerge.matching.verdict import Outcome, Verdict
from tests.matching.pairs import FULL, WITHOUT_ISBN, changed, clusters, verdict
from tests.records import fixed

SURE, LIKELY = Outcome(Verdict.MERGE, 0.999), Outcome(Verdict.MERGE, 0.9)
UNDECIDED = Outcome(Verdict.REVIEW, 0.3)
OBJECTION = Outcome(Verdict.REVIEW, 0.2, objection="publisher")
VETO = Outcome(Verdict.DISTINCT, 0.0, "year")
VETO_WITH_ONE_ISBN = Outcome(Verdict.REVIEW, 0.5, "year", identified=True)


def clustered(names, outvote=True, split=(), **outcomes):
    """The records are letters, numbered in this order. Each pair that is not named is LIKELY."""

    def compare(a, b):
        return outcomes.get("".join(sorted(names[a] + names[b])), LIKELY)

    pairs = [(a, b, compare(a, b)) for a, b in combinations(range(len(names)), 2)]
    links = [Link(a, b, outcome.score) for a, b, outcome in pairs if outcome.verdict is Verdict.MERGE]
    records = {name: number for number, name in enumerate(names)}
    found = cluster(records, links, compare, Rulings(split=split), Clustering(tie_points=1, outvote=outvote))
    return ["".join(members) for members in found]


FOUR_ALIKE = {"".join(pair): SURE for pair in combinations("abcd", 2)}


def test_one_pair_of_ten_that_disagrees_does_not_cut_a_cluster():
    assert clustered("abcde", **FOUR_ALIKE, ae=OBJECTION) == ["abcde"]


def test_a_veto_in_the_same_place_keeps_the_record_out():
    assert clustered("abcde", **FOUR_ALIKE, ae=VETO) == ["abcd", "e"]


def test_a_record_that_fits_two_disagreeing_ones_equally_joins_neither():
    assert clustered("abc", ac=OBJECTION) == ["a", "b", "c"]


def test_groups_that_disagree_on_the_whole_stay_apart():
    assert clustered("abcd", ab=SURE, cd=SURE, ac=OBJECTION, ad=OBJECTION, bd=OBJECTION) == ["ab", "cd"]


def test_a_pair_with_too_little_in_common_does_not_disagree():
    assert clustered("abc", ac=UNDECIDED) == ["abc"]


MISCODED = {"ab": SURE, "ax": VETO_WITH_ONE_ISBN, "bx": VETO_WITH_ONE_ISBN}


def test_a_record_with_one_fact_wrong_stays_out_alone():
    assert clustered("abtx", **MISCODED) == ["abt", "x"]
    assert clustered("abtx", outvote=False, **MISCODED) == ["ab", "t", "x"]


def test_a_real_other_edition_is_not_outvoted():
    assert clustered("abtx", ab=SURE, ax=VETO, bx=VETO) == ["ab", "t", "x"]


def test_one_record_does_not_outvote_one():
    assert clustered("atx", ax=VETO_WITH_ONE_ISBN) == ["a", "t", "x"]


def test_a_split_holds_against_any_majority():
    assert not any({"a", "e"} <= set(members) for members in clustered("abcde", split=[("a", "e")]))


PAIRS = ["".join(pair) for pair in combinations("abcde", 2)]
KINDS = [SURE, LIKELY, LIKELY, UNDECIDED, OBJECTION, VETO, VETO_WITH_ONE_ISBN, VETO_WITH_ONE_ISBN]


@settings(derandomize=True, max_examples=150, deadline=None, database=None)
@given(st.lists(st.sampled_from(KINDS), min_size=len(PAIRS), max_size=len(PAIRS)), st.permutations("abcde"))
def test_no_cluster_holds_a_veto_and_order_changes_nothing(kinds, order):
    outcomes = dict(zip(PAIRS, kinds, strict=True))
    found = clustered("abcde", **outcomes)
    assert found == clustered(order, **outcomes)
    assert not any(outcomes[a + b].veto for members in found for a, b in combinations(members, 2))


UNDATED = changed(FULL, "008", "260 __ $aBristol :$bQuayside Press")
GOOD = {"a": FULL, "b": changed(FULL, "245 10 $aTidal mills of the Severn"), "c": UNDATED}


def test_a_mistyped_year_keeps_only_its_own_record_out():
    records = GOOD | {"x": changed(FULL, fixed("2040"), "260 __ $aBristol :$bQuayside Press,$c2040.")}
    for order in permutations(records):
        assert clusters(**{name: records[name] for name in order}) == [["a", "b", "c"], ["x"]]


@pytest.mark.parametrize("noise", ["260 __ $aBristol :$bHarbour Distribution,$c2004.", fixed(language="fre")])
def test_a_noisy_member_that_one_other_doubts_is_kept(noise):
    noisy = changed(FULL, noise)
    assert verdict(noisy, WITHOUT_ISBN) is not Verdict.MERGE
    assert clusters(**GOOD, d=WITHOUT_ISBN, x=noisy) == [["a", "b", "c", "d", "x"]]
