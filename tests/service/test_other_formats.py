"""PICA, UNIMARC and authority records, by the service's ways in."""

from pathlib import Path

import pymarc
import pytest

from tests.authorities.records import PICA_PERSON, authority, heading_of, linked_book
from tests.catalogues import as_file, write
from tests.reading.deliveries import as_iso, as_xml
from tests.reading.formats.test_pica import THESIS, WHOLE_SET, written_as
from tests.reading.formats.test_unimarc import NOVEL
from tests.service.processes import Service
from tests.serving import serving


@pytest.mark.slow
def test_the_daily_run_writes_the_masters_that_follow_a_dropped_authority_file(tmp_path, run):
    with Service(tmp_path, "test.db", sources={"gnd": {"drop_folder": "in", "quiet_seconds": 0}}) as service:
        service.load("a", linked_book(1, "Quill, M.", 91), linked_book(2, "Okafor, Chidi", 5, title="Bees"))
        Path("in").mkdir()
        run("daily")
        write("in/monday.mrc", authority(1, former=[91]))
        (master,) = pymarc.parse_xml_to_array(run("daily", "--json").json["file"])
        assert master["100"].get_subfields("a", "0") == ["Quill, Marian", "(DE-588)1"]


@pytest.mark.servers
def test_workers_match_what_is_uploaded_or_sent_as_a_task(tmp_path, postgresql, redis, run):
    from celery import Celery

    workers = {"broker": redis.url, "poll_seconds": 0.1}
    sources = {name: {"token": name} for name in ("gbv", "bnf", "names")}
    with (
        Service(tmp_path, postgresql.new_database(), workers=workers, sources=sources) as service,
        serving(service) as client,
        Celery(broker=redis.url, backend=redis.url, set_as_current=False) as sender,
    ):

        def upload(source, body):
            headers = {"Authorization": f"Bearer {source}"}
            return client.post(f"/api/sources/{source}/records", content=body, headers=headers, timeout=60).json()

        def send(source, body):
            return sender.send_task("mastermerge.deliver", [source, body]).get(timeout=120)

        service.start_workers(1)
        assert upload("gbv", written_as("normalised", THESIS, f"{WHOLE_SET}\n028A $9100000029"))["new"] == 2
        assert (
            upload("bnf", as_iso(NOVEL))["new"],
            send("sudoc", as_xml(NOVEL))["new"],
            send("hebis", THESIS)["new"],
        ) == (
            1,
            1,
            1,
        )
        service.wait_until_settled()
        assert [len(cluster.split()) for cluster in service.clusters()] == [2, 2, 1]
        assert upload("names", PICA_PERSON)["authorities"] == 1
        service.wait_until_settled()
        assert heading_of(service, "gbv:100000053") == "100 1_ $aStein, Jörg vom$d1950-$0(DE-588)123456789"
        assert (
            send("gnd", as_file([authority(123456789, "100 1_ $aStein, J.", "005 20240101000000.0")]))["authorities"]
            == 1
        )
        service.wait_until_settled()
        assert "$aStein, J.$e" in heading_of(service, "hebis:100000010")
        assert run("verify").code == 0
