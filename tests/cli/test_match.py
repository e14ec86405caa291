from pathlib import Path

import pytest

from tests.catalogues import as_file, book, other_book, two_editions_and_a_thin_record, write


@pytest.mark.slow
def test_it_tells_people_and_programs(run):
    *editions, thin = two_editions_and_a_thin_record()
    run("load", write("a.mrc", *editions, other_book(4)))
    stored = Path("mastermerge.db").read_bytes()
    told = run("match", write("b.xml", other_book(1), thin))
    assert told.code == 0
    assert "b:1  Bees and their keepers / Adeyemi, Tunde. - Meadow Books, 1987\n  Would join M000000003" in told.out
    assert "Would get a new master." in told.out and told.out.count("Resembles M") == 2
    assert told.err == "2 records read: 1 would join a master, 1 would get a new master. Nothing was stored.\n"
    assert "Is already in M000000001" in run("match", "a.mrc").out
    answers = run("match", "b.xml", "--source", "cove", "--json").json["records"]
    assert [(one["record"], one["master"]) for one in answers] == [("cove:1", "M000000003"), ("cove:3", None)]
    assert Path("mastermerge.db").read_bytes() == stored


def test_a_reject_is_reported_and_the_others_are_answered(run):
    run("load", write("a.mrc", book(1)))
    Path("b.jsonl").write_bytes(as_file([book(1)], "jsonl") + b'{"leader": 5, "fields": 3}\n')
    told = run("match", "b.jsonl", "--json")
    assert (told.code, [one["result"] for one in told.json["records"]]) == (3, ["joins", "rejected"])
    assert "Rejected: b.jsonl, record 2. It cannot be read" in told.err


def test_it_makes_no_store(run):
    told = run("match", write("b.mrc", book(1)))
    assert (told.code, "There is no store" in told.err, Path("mastermerge.db").exists()) == (1, True, False)
