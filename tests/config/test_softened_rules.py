from pathlib import Path

import pytest

from mastermerge.config.load import config_from
from tests.catalogues import book, write


def notices(rules, **more):
    return config_from({"profile": {"passes": {"evidence": {"rules": rules}}, **more}}).notices


@pytest.mark.parametrize(
    ("rule", "change", "obstacle"),
    [
        ("year", {"similar": -1, "conflict": -2}, "the divider year and printing still keeps"),
        ("part", {"conflict": "review"}, "the divider part still keeps"),
        ("pages", {"margin": 20}, "the divider pages still keeps"),
        ("year", {"margin": 5, "similar": -1}, "the divider year"),
        ("carrier", {"conflict": 0}, "carrier is a part of the keys matchkey"),
    ],
)
def test_a_rule_that_is_softened_in_vain_gets_a_warning_that_names_the_obstacle(rule, change, obstacle):
    (warning,) = notices({rule: change})
    assert f"passes.evidence.rules.{rule} is softened, but {obstacle}" in warning


@pytest.mark.parametrize("rules", [{"pages": {"conflict": "veto"}}, {"scale": {"conflict": "review"}}])
def test_a_harder_rule_or_one_that_no_divider_overrides_gets_none(rules):
    assert notices(rules) == ()


def test_the_warning_ends_when_the_divider_is_widened_too():
    assert notices({"pages": {"margin": 20}}, dividers={"pages": {"margin": 20}}) == ()


def test_a_command_warns_and_goes_on(run):
    Path("config.yaml").write_text("profile: {passes: {evidence: {rules: {part: {conflict: 0}}}}}")
    result = run("merge", write("a.mrc", book(1)), "-o", "masters.xml")
    assert (result.code, result.err.count("Note: config.yaml: passes.evidence.rules.part is softened")) == (0, 1)


def test_an_option_that_shapes_a_text_is_named_where_there_is_no_text():
    (warning,) = notices({}, indices={"carrier": {"ignore": "print"}})
    assert "indices.carrier.ignore has no effect" in warning
    assert notices({}, indices={"printed": {"of": "carrier", "ignore": "online"}}) == ()
