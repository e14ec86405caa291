from pathlib import Path

import pytest
import yaml

from mastermerge.config.load import config_from
from mastermerge.reports.truth import read_truth
from mastermerge.rules import Rules
from mastermerge.training import regression
from mastermerge.training.labelled_set import LabelledSet, candidate_pairs
from mastermerge.training.weights import weighing_pass, weights_of
from tests.authorities.records import authority
from tests.catalogues import write
from tests.crowds import serial, with_crowds_of
from tests.records import fixed, record

TREES = ["Alder", "Birch", "Cedar", "Hazel", "Larch", "Maple", "Poplar", "Rowan", "Spruce", "Willow"]
PLACES = ["valley", "harbour", "meadow", "island", "quarry"]
PAIRS = 50
# Weights under which another count of pages keeps a pair just apart, whatever the shipped ones are.
DOUBTFUL = """extends: default
passes:
  evidence:
    rules:
      pages: {equal: 0}
    weights:
      all: {prior: %s}
"""


def novel(number, pages=200, year="1950"):
    tree, place = TREES[number % 10], PLACES[number // 10]
    return record(
        f"001 {number:03}",
        fixed(year),
        f"100 1_ $a{tree}{place}, Ada",
        f"245 10 $a{tree} {place} in winter and spring",
        f"260 __ $aLeeds :$bThorn,$c{year}",
        f"300 __ $a{pages} p.",
    )


def truth(same):
    rows = [f"north\t{number:03}\tsouth\t{number:03}\t{int(same)}\n" for number in range(PAIRS)]
    Path("truth.tsv").write_text("source_a\trecord_id_a\tsource_b\trecord_id_b\tsame\n" + "".join(rows))


def weights(profile):
    return weights_of(weighing_pass(Rules(config_from({}, profile))))


def index_sets(rules, **sources):
    named = {(source, one.first("001")): one for source, own in sources.items() for one in own}
    return dict(zip(named, rules.describe_all([(one.by_tag(), *name) for name, one in named.items()]), strict=True))


@pytest.fixture(autouse=True)
def _files(_on_its_own):
    """The south counts three more pages, and the starting profile lists such a pair for review."""
    write("north.mrc", *(novel(number) for number in range(PAIRS)))
    write("south.mrc", *(novel(number, pages=203) for number in range(PAIRS)))
    Path("start.yaml").write_text(DOUBTFUL % 0)
    rules = Rules(config_from({}, "start.yaml"))
    total = weighing_pass(rules).judge(*index_sets(rules, north=[novel(0)], south=[novel(0, pages=203)]).values()).total
    Path("start.yaml").write_text(DOUBTFUL % round(-total - 1, 1))


def train(run, *arguments):
    return run("train", "--profile", "start.yaml", "-o", "ours.yaml", *arguments)


FROM_FILES = ("north.mrc", "south.mrc", "--truth", "truth.tsv")


@pytest.mark.slow
def test_a_truth_table_teaches_what_merge_then_does(run):
    truth(same=True)
    found = train(run, *FROM_FILES, "--json").json
    (figures,) = found["sets"]
    assert (figures["before"]["right"], figures["after"]["right"], figures["after"]["false"]) == (0, PAIRS, 0)
    assert found["helped"] and all(move["after"] > move["before"] for move in found["moved"])
    run("merge", "north.mrc", "south.mrc", "--profile", "ours.yaml", "-o", "out.mrc", "--clusters", "clusters.tsv")
    assert len({line.split("\t")[2] for line in Path("clusters.tsv").read_text().splitlines()[1:]}) == PAIRS


@pytest.mark.slow
def test_the_profile_is_small_and_the_same_every_time(run):
    truth(same=True)
    said = train(run, *FROM_FILES).out
    first = Path("ours.yaml").read_text()
    train(run, *FROM_FILES)
    assert Path("ours.yaml").read_text() == first
    written = yaml.safe_load(first)
    assert written["extends"] == "start.yaml" and list(written["passes"]["evidence"]) == ["weights"]
    assert "before" in said and "after" in said and "The weights that moved most" in said


@pytest.mark.slow
def test_fifty_decisions_help_and_move_no_weight_far(run):
    Path("config.yaml").write_text("db: own.db\nprofile: start.yaml\n")
    run("load", "north.mrc", "south.mrc")
    for number in range(PAIRS):
        assert run("join", f"north:{number:03}", f"south:{number:03}").code == 0
    (figures,) = run("train", "-o", "ours.yaml", "--json").json["sets"]
    assert (figures["before"]["missed"], figures["after"]["missed"]) == (PAIRS, 0)
    before, after = weights("start.yaml")["all"], weights("ours.yaml")["all"]
    assert 0 < max(abs(after[feature] - before[feature]) for feature in before) < 1


@pytest.mark.slow
def test_pairs_of_different_books_lower_the_weights(run):
    truth(same=False)
    moved = train(run, *FROM_FILES, "--json").json["moved"]
    assert moved and all(move["after"] < move["before"] for move in moved if move["material"] == "all")


def test_no_weight_overrides_a_veto(run):
    truth(same=True)
    write("south.mrc", *(novel(number, year="1951") for number in range(PAIRS)))
    result = train(run, *FROM_FILES)
    assert result.code != 0 and "nothing to learn from" in result.err
    assert not Path("ours.yaml").exists()


def test_a_crowd_is_not_compared_each_with_each():
    rules = Rules(config_from(with_crowds_of(4)))
    few, many = (len(candidate_pairs(rules, index_sets(rules, a=map(serial, range(size))))) for size in (50, 150))
    assert 50 < few < many < 4.5 * few


def test_the_redirect_of_a_person_is_no_pair_of_duplicates(run):
    run("load", write("gnd.mrc", authority(1), authority(2, "100 1_ $aQuill, M.", name_only=True)))
    assert run("redirect", "gnd:2", "gnd:1").code == 0
    assert "The store has no join" in run("train", "-o", "mine.yaml").err


def test_both_records_of_a_pair_are_in_one_fold():
    truth(same=True)
    rules, novels = Rules(config_from({}, "start.yaml")), [novel(number) for number in range(PAIRS)]
    labelled = LabelledSet("own", rules, index_sets(rules, north=novels, south=novels), read_truth("truth.tsv"))
    north, south = ([labelled.fold((source, f"{n:03}"), 5) for n in range(PAIRS)] for source in ("north", "south"))
    assert north == south and set(north) == set(range(5))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("north.mrc",), "--truth"),
        ((*FROM_FILES, "--weight", "1", "--weight", "2"), "once for each"),
        ((*FROM_FILES, "--profile", "default-0.1"), "weights"),
        ((*FROM_FILES, "-o", "start.yaml"), "cannot replace it"),
        ((*FROM_FILES, "-o", "truth.tsv"), "truth.tsv"),
        (("east=north.mrc", "--truth", "truth.tsv"), "check the sources' names"),
    ],
)
def test_a_mistake_is_named_and_nothing_is_written(run, arguments, cause):
    truth(same=True)
    before = {path: path.read_bytes() for path in Path().iterdir()}
    result = train(run, *arguments)
    assert result.code != 0 and cause in result.err
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_without_the_library_the_extra_is_named(run, monkeypatch):
    truth(same=True)
    monkeypatch.setattr(regression, "find_spec", lambda _: None)
    assert "extra 'train'" in train(run, *FROM_FILES).err
