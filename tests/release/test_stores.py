"""A store that release 0.1 made opens whole, and goes on working. make_fixtures.py tells what is in it."""

import csv
import re
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
import yaml

from tests.authorities.records import authority, linked_book
from tests.catalogues import write
from tests.oai.harvest.repositories import page, running_remote, tombstone
from tests.release import questions
from tests.release.questions import recorded

# `show` and `status` work these out with today's rules.
NOT_STORED = {"origins", "why_preferred", "rules_differ"}
EELS = "=LDR  00000nam a2200000 a 4500\n=001  a109\n=245  10$aEel fisheries of the fens.\n"


def as_far_as(old, new):
    """Today's answer without what it has gained."""
    if isinstance(old, dict) and isinstance(new, dict):
        return {key: old[key] if key in NOT_STORED else as_far_as(old[key], new[key]) for key in old if key in new}
    if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        return [as_far_as(*pair) for pair in zip(old, new, strict=True)]
    return new


def masters_in(table):
    rows = csv.DictReader(table.splitlines(), delimiter="\t")
    return {f"{row['source']}:{row['record_id']}": row["master_id"] for row in rows}


def masters_now(run):
    return masters_in(run("export", "--clusters", "-").out)


def succeeds(run, *arguments):
    result = run(*arguments)
    assert result.code == 0, result.out + result.err
    return result


def test_all_that_was_stored_is_found(old_store, run):
    for question, answer in old_store["answers"].items():
        assert as_far_as(answer, succeeds(run, *question.split(), "--json").json) == answer, question


def test_the_masters_are_exported_as_they_were(old_store, run):
    assert run("export", "--format", "mrk").out == old_store["masters"]
    assert run("export", "--format", "mrk", "--since", "2000-01-01").out == old_store["changes"]
    assert masters_now(run) == masters_in(old_store["clusters"])


def test_the_user_signs_in_with_the_same_password(client):
    undo = {"url": "/api/decisions/3/undo", "json": {"preview": True}}
    assert client.post(**undo, auth=questions.USER).status_code == 200
    assert client.post(**undo, auth=("ada", "another password")).status_code == 401


def test_a_harvest_goes_on_from_its_mark(old_store, run, monkeypatch):
    with running_remote() as remote:
        monkeypatch.setenv("http_proxy", remote.url.removesuffix("/oai"))
        monkeypatch.setenv("no_proxy", "")
        remote.gives(page(tombstone("4")))
        succeeds(run, "harvest", "dale", "--url", questions.HARVEST_URL)
        assert remote.asked("from") == ["2026-03-10T11:59:00Z"]
    assert {"dale:3", "dale:4"} & masters_now(run).keys() == {"dale:3"}


def test_the_queued_work_is_finished_as_release_0_1_would(old_rules, run):
    succeeds(run, "daily")
    assert masters_now(run) == masters_in(recorded("clusters-after-daily.tsv").read_text())


def test_it_takes_updates_before_any_remerge(old_store, run):
    examples = Path(__file__).parents[2] / "examples"
    Path("later.mrk").write_text(EELS)
    succeeds(run, "load", examples / "alder.mrk", "alder=later.mrk")
    succeeds(run, "undo", "1")
    succeeds(run, "undo", "2")
    masters = masters_now(run)
    assert masters["alder:a104"] == "M000000004"  # The deleted record has its id again,
    assert masters["cove:11"] == "M000000010"  # and so has the one that was joined.
    assert masters["alder:a109"] > "M000000018"
    assert "SH351 .E4" in run("show", "alder:a109").out  # These holdings were waiting for it.


@pytest.mark.slow
def test_it_takes_authority_records_which_change_only_the_linked_masters(old_rules, run):
    succeeds(run, "load", write("new.mrc", linked_book(1, "Quill, M.", 91, title="Tide tables", pages=40)))
    before = run("export", "--format", "mrk").out.splitlines()
    succeeds(run, "load", write("gnd.mrc", authority(1, former=[91])))
    after = run("export", "--format", "mrk").out.splitlines()
    changed = [new for old, new in zip(before, after, strict=True) if old != new and new[:4] not in ("=005", "=LDR")]
    assert changed == ["=100  1\\$aQuill, Marian$d1931-2010$0(DE-588)1$4aut"]


def test_a_delivery_before_the_remerge_splits_no_master(old_store, run):
    before = masters_now(run)
    succeeds(run, "load", Path(__file__).parents[2] / "examples" / "alder.mrk")
    assert before.items() <= masters_now(run).items()
    pending = run("status", "--json").json["pending"]
    assert [stage for stage in pending if pending[stage]] == ["redirect"]  # That one waits for the daily run.


@pytest.mark.slow
def test_its_deliveries_are_listed_and_a_new_one_can_be_undone(old_rules, run):
    old = run("deliveries", "--json").json
    assert len(old) > 3
    assert {(one["state"], one["undoable_until"]) for one in old} == {("applied", None)}
    succeeds(run, "deliveries", "show", old[0]["id"])
    assert "earlier release" in run("deliveries", "undo", old[0]["id"]).err
    succeeds(run, "retry")
    before = masters_now(run), run("decisions", "--json").json
    Path("wrong.mrk").write_text(EELS.replace("a109", "a103"))
    succeeds(run, "load", "alder=wrong.mrk")
    succeeds(run, "source", "remove", "cove")
    for number in (2, 1):
        succeeds(run, "deliveries", "undo", len(old) + number)
    assert (masters_now(run), run("decisions", "--json").json) == before


@pytest.mark.parametrize("profile", ["default", "default-0.1"])
def test_it_asks_for_a_remerge_which_keeps_the_ids_and_loses_nothing(old_store, run, profile):
    Path("config.yaml").write_text(questions.settings(profile))
    succeeds(run, "daily")
    asked = succeeds(run, "decisions", "--json")
    decisions = asked.json
    assert "alder, birkenau, cove, dale" in asked.err and "'mastermerge remerge --all'" in asked.err
    succeeds(run, "remerge", "--all")
    assert succeeds(run, "verify").err == ""

    # The examples are plain cases, on which better rules must agree with the old ones.
    assert masters_now(run) == masters_in(recorded("clusters-after-daily.tsv").read_text())
    assert run("show", "M000000010", "--json").json["id"] == "M000000008"
    assert run("show", "M000000004", "--json").json["deleted"]
    members = run("show", "alder:a103", "--json").json["members"]
    assert [one["name"] for one in members if one["preferred"]] == ["birkenau:b-2002"]
    assert run("decisions", "--json").json == decisions
    for question in ("rejects", "decisions --refused", "user list"):
        answer = old_store["answers"][question]
        assert as_far_as(answer, run(*question.split(), "--json").json) == answer
    holdings = [line for line in old_store["masters"].splitlines() if line.startswith("=852")]
    masters = run("export", "--format", "mrk").out
    assert len(holdings) > 10
    assert [line for line in holdings if line not in masters] == []


@pytest.mark.slow
@pytest.mark.parametrize("location", ["store.db"])
def test_a_damaged_original_costs_only_itself(old_store, location, run):
    with closing(sqlite3.connect(location)) as connection, connection:
        record = "SELECT id FROM records WHERE control_number = 'b-2003'"
        connection.execute(f"UPDATE originals SET data = substr(data, 1, 40) WHERE record = ({record})")
    assert run("remerge", "--all").code == 3
    failing = run("status", "--json").json["set_aside"]
    assert "birkenau:b-2003" in [one["name"] for one in failing]
    assert all("restore the store from a backup" in one["error"] for one in failing)
    assert masters_now(run)["cove:13"] == "M000000006"


@pytest.mark.parametrize("location", ["store.db"])
def test_a_remerge_takes_what_is_private_out_of_its_masters(old_store, run):
    settings = yaml.safe_load(Path("config.yaml").read_text())
    settings["profile"] = {"private": {"shelf_marks": {"tags": "852", "subfields": "h"}}}
    Path("config.yaml").write_text(yaml.safe_dump(settings))
    shelf_mark = re.compile(r"=852 .*\$h")
    assert shelf_mark.search(old_store["masters"])
    succeeds(run, "remerge", "--all")
    masters = run("export", "--format", "mrk").out
    assert "=852" in masters
    assert not shelf_mark.search(masters)
