from itertools import combinations

from hypothesis import given, settings
from hypothesis import strategies as st

from mastermerge.clustering.clusters import cluster
from mastermerge.clustering.joining import Rulings
from mastermerge.clustering.pairs import Link
from mastermerge.matching.spec import Clustering
from mastermerge.matching.verdict import Outcome, Verdict


def clustered(records, links=(), vetoes=(), thin=(), margin=None, **rulings):
    def compare(a, b):
        if a == b:
            return Outcome(Verdict.REVIEW if a in thin else Verdict.MERGE, 1.0)
        return Outcome(Verdict.DISTINCT, 0.0, "year" if (a, b) in vetoes or (b, a) in vetoes else None)

    found = cluster(
        records, [Link(*link) for link in links], compare, Rulings(**rulings), Clustering(tie_margin=margin)
    )
    return ["".join(names) for names in found]


ABC = {"a": 1, "b": 2, "c": 3}


def test_a_chain_joins_when_nothing_forbids_it():
    assert clustered(ABC, [(1, 2, 0.9), (2, 3, 0.8)]) == ["abc"]


def test_a_record_between_two_editions_follows_the_stronger_link():
    assert clustered(ABC, [(1, 2, 0.7), (2, 3, 0.9)], vetoes=[(1, 3)], margin=0.01) == ["a", "bc"]


def test_with_equal_links_it_joins_neither_or_else_goes_by_name():
    links = [(2, 3, 0.8), (1, 2, 0.8)]
    assert clustered(ABC, links, vetoes=[(1, 3)], margin=0.01) == ["a", "b", "c"]
    assert clustered(ABC, links, vetoes=[(1, 3)]) == ["ab", "c"]


def test_it_joins_both_once_a_cataloguer_has_joined_them():
    assert clustered(ABC, [(1, 2, 0.8), (2, 3, 0.8)], vetoes=[(1, 3)], margin=0.01, joined=[("a", "c")]) == ["abc"]


def test_identical_records_merge_only_if_they_say_enough():
    assert clustered({"a": 1, "b": 1}) == ["ab"]
    assert clustered({"a": 1, "b": 1}, thin=[1]) == ["a", "b"]


def test_a_split_holds_across_a_join():
    assert clustered(ABC, [(2, 3, 0.9)], joined=[("a", "b")], split=[("a", "c")]) == ["ab", "c"]


def test_a_later_wave_sees_only_what_the_earlier_left_alone():
    links = [(1, 2, 0.5, 1), (2, 3, 1.0, 2), (3, 4, 1.0, 2)]
    assert clustered(ABC | {"d": 4}, links) == ["ab", "cd"]


PAIRS = list(combinations(range(5), 2))


@settings(derandomize=True, max_examples=200, deadline=None, database=None)
@given(
    described=st.lists(st.integers(0, 4), min_size=2, max_size=7),
    verdicts=st.lists(st.sampled_from([0.7, 0.9, "veto", None]), min_size=len(PAIRS), max_size=len(PAIRS)),
    numbering=st.permutations(range(5)),
    margin=st.sampled_from([None, 0.0]),
)
def test_no_cluster_holds_a_veto_and_order_changes_nothing(described, verdicts, numbering, margin):
    records = dict(zip("abcdefg", described, strict=False))
    vetoes = [pair for pair, verdict in zip(PAIRS, verdicts, strict=True) if verdict == "veto"]
    links = [(*pair, verdict) for pair, verdict in zip(PAIRS, verdicts, strict=True) if isinstance(verdict, float)]
    found = clustered(records, links, vetoes, margin=margin)
    assert not any({a, b} <= {records[name] for name in names} for names in found for a, b in vetoes)
    assert found == clustered(
        {name: numbering[number] for name, number in reversed(records.items())},
        [(numbering[b], numbering[a], score) for a, b, score in reversed(links)],
        [(numbering[a], numbering[b]) for a, b in vetoes],
        margin=margin,
    )
