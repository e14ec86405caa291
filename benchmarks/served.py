"""The cases that need a server. They start their own, as the tests do."""

import html
import re
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from statistics import median

import httpx

from benchmarks.bench import Bench
from benchmarks.clients import clients
from benchmarks.embedded import USUAL
from benchmarks.inputs import grown
from benchmarks.measuring import MASTERMERGE, mastermerge
from tests.servers import running_postgresql
from tests.service.processes import Service
from tests.service.servers import running_elasticsearch, running_redis


def postgresql(bench: Bench) -> None:
    inputs = grown(USUAL)
    embedded = bench.first_load(inputs)
    with running_postgresql(durable=True) as server:
        location = server.new_database()
        run = bench.tell("load into PostgreSQL", inputs, mastermerge("load", *inputs.files, "--db", location))
        bench.check_store(inputs, location)
    bench.result("first load into PostgreSQL", run.seconds / embedded.seconds, 2, "times SQLite's")


def workers(bench: Bench) -> None:
    inputs = grown(USUAL)
    baseline = bench.baseline(inputs)
    with (
        running_postgresql(durable=True) as store,
        running_redis() as redis,
        running_elasticsearch(brief=False) as search,
    ):
        settings = {"workers": {"broker": redis.url}, "elasticsearch": {"url": search.url}}
        # The service prints the workers' logs when it closes.
        with redirect_stdout(None), Service(bench.folder, store.new_database(), **settings) as service:
            service.start_workers(2)
            began = time.perf_counter()
            mastermerge("load", *inputs.files, "--queue", "--config", service.config)
            while not service.is_settled():
                time.sleep(0.25)
            seconds = time.perf_counter() - began
            if "key table meanwhile" in service.log:
                bench.wrong.append("workers, which did without Elasticsearch")
        bench.check_store(inputs, service.location)
    print(f"    workers, {inputs.folder.name}: {seconds:.1f} s")
    bench.result(
        "workers with PostgreSQL, Redis and Elasticsearch", seconds / baseline.seconds, 6, "times the baseline"
    )


def harvest(bench: Bench) -> None:
    inputs = grown(USUAL)
    baseline = bench.baseline(inputs)
    with _serving(str(bench.store(inputs))) as client:
        pages, masters = [], 0
        query: dict[str, str] | None = {"metadataPrefix": "marc21"}
        while query:
            began = time.perf_counter()
            page = client.get("/oai", params={"verb": "ListRecords", **query}).raise_for_status().text
            token = re.search(r"<resumptionToken[^>]*>([^<]+)<", page[-2000:])
            query = {"resumptionToken": html.unescape(token[1])} if token else None
            masters += page.count("<header>")
            pages.append(time.perf_counter() - began)
    print(f"    {masters:,} masters in {len(pages)} pages: {sum(pages):.1f} s")
    bench.result("a full OAI-PMH harvest", sum(pages) / baseline.seconds, 1.0, "times the baseline")
    bench.result("its last ten pages", median(pages[-11:-1]) / median(pages[:10]), 1.0, "times the first ten")


def console(bench: Bench) -> None:
    with _serving(str(bench.store(grown(200_000)))) as client:
        for work, paths in (
            (
                "the slowest search",
                [f"/search?q={words}" for words in ("und", "geschichte", "annual+report", "mozart")],
            ),
            ("the slowest master's page", [f"/masters/M{number:09d}" for number in range(1, 100_000, 9973)]),
        ):
            slowest = max(median(_milliseconds(client, path) for _ in range(3)) for path in paths)
            bench.result(f"{work} on 200,000 records", slowest, 200, "ms")
        clients(bench, client, grown(200_000))


def _milliseconds(client: httpx.Client, path: str) -> float:
    began = time.perf_counter()
    client.get(path).raise_for_status()
    return (time.perf_counter() - began) * 1000


@contextmanager
def _serving(store: str) -> Iterator[httpx.Client]:
    """A client of `serve`, once that has made its search index."""
    server = subprocess.Popen([*MASTERMERGE, "serve", "--port", "0", "--db", store], stderr=subprocess.PIPE, text=True)
    try:
        assert server.stderr
        address = next(filter(None, (re.search(r"http://[\d.:]+", line) for line in server.stderr)))[0]
        with httpx.Client(base_url=address, timeout=120, trust_env=False) as client:
            began = time.perf_counter()
            while client.get("/api/search", params={"q": "x"}).raise_for_status().json()["unindexed"]:
                time.sleep(1)
            print(f"    the search index: {time.perf_counter() - began:.1f} s")
            yield client
    finally:
        server.terminate()
        server.wait()
