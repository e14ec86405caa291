from pathlib import Path

import pytest

from tests.authorities.records import PICA_PERSON, authority, linked_book
from tests.catalogues import write
from tests.reading.formats.test_pica import WHOLE_SET

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("order", [1, -1])
def test_merge_takes_authority_files_in_any_order(run, order):
    Path("names.pica").write_text(PICA_PERSON)
    Path("gbv.pica").write_text(f"{WHOLE_SET}\n028A $9100000029")
    files = [
        write("a.mrc", linked_book(1, "Quill, M.", 91)),
        "gbv.pica",
        "names.pica",
        write("gnd.xml", authority(1, former=[91])),
    ]
    result = run("merge", *files[::order], "-o", "-", "--format", "mrk")
    assert [line for line in sorted(result.out.splitlines()) if line.startswith(("=100", "=886"))] == [
        "=100  1\\$aQuill, Marian$d1931-2010$0(DE-588)1$4aut",
        "=100  1\\$aStein, Jörg vom$d1950-$0(DE-588)123456789",
    ]
    assert (result.code, "2 authority records" in result.err, "2 masters" in result.err) == (0, True, True)


def test_a_cataloguer_looks_up_a_name_and_redirects_it(run):
    titles = write("a.mrc", linked_book(1, "Okafor, C.", 2), linked_book(2, "Quill, Marian", 1))
    names = write("gnd.mrc", authority(1), authority(2, "100 1_ $aOkafor, C.", name_only=True))
    assert "gnd, a new source: authority records, 2 new." in run("load", titles, names).err
    head, _, gnd = [line.split() for line in run("status").out.splitlines() if line[:1].isalpha()][:3]
    assert (head[:4], gnd[:3]) == (["Source", "Records", "Authority", "records"], ["gnd", "0", "2"])
    assert "Only masters have a history" in run("show", "gnd:2", "--history").err
    assert "Undifferentiated name, with the numbers (DE-588)2.\n\n1 linked master." in run("show", "gnd:2").out

    tried = run("redirect", "gnd:2", "(DE-588)1", "--dry-run")
    assert "A heading changes in 1 record." in tried.out and "the surnames differ" in tried.err
    assert "gnd:1, Quill, Marian, 1931-2010, has 1 linked master." in run("redirect", "gnd:2", "(DE-588)1").out
    assert "a:1 100: Okafor, C. (DE-588)2 leads to Quill, Marian" in run("explain", "a:1", "a:2").out
    assert "[a:1, a:2, authority: gnd:1]" in run("show", "a:1").out
    assert run("show", "gnd:2", "--json").json["leads_to"]["name"] == "gnd:1"
    assert "gnd:2 is an authority record" in run("explain", "gnd:2", "a:1").err

    run("decisions", "--export", "decisions.tsv")
    run("load", titles, names, "--db", "other.db")
    assert "1 decision imported" in run("decisions", "--import", "decisions.tsv", "--db", "other.db").err
    assert run("status", "--db", "other.db", "--json").json["totals"]["masters"] == 1
    assert (run("undo", 1).code, run("remerge", "--all").code, run("verify").code) == (0, 0, 0)
    assert run("status", "--json").json["totals"]["masters"] == 2


def test_an_overwritten_authority_record_is_not_called_a_book(run):
    run("load", write("gnd.mrc", authority(1)))
    other = authority(2, "100 1_ $aOkafor, C.")
    other.fields = [(tag, authority(1).first("001") if tag == "001" else text) for tag, text in other.fields]
    told = run("load", write("gnd.mrc", other)).err
    assert "1 changed, 1 of them overwritten by another person or thing" in told and "book" not in told
