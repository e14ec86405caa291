"""What a member's cataloguing system asks of the server: `match` and SRU. The case `console` runs these."""

import time
from statistics import median

import httpx

from benchmarks.bench import Bench
from benchmarks.inputs import Inputs
from mastermerge.writing.formats import FORMATS

_SAMPLE = 100


def clients(bench: Bench, client: httpx.Client, inputs: Inputs) -> None:
    """The server has these inputs in its store."""
    _match(bench, client, inputs)
    queries = ("und", 'dc.title="annual report"', "dc.creator=mozart and dc.date>1950", "dc.title=gesch*")
    slowest = max(median(_sru_milliseconds(client, query) for _ in range(3)) for query in queries)
    bench.result(f"the slowest SRU search on {inputs.size:,} records", slowest, None, "ms")


def _match(bench: Bench, client: httpx.Client, inputs: Inputs) -> None:
    """Records from all over the catalogue come from a new source, with a new ISBN, so that each must be compared."""
    times, joining = [], 0
    for _, record in inputs.records(every=inputs.size // _SAMPLE):
        record.fields.append(("020", "  \x1fa9780999901014"))
        body, own = FORMATS["mrc"].encode(record, lambda _: None), []
        for _ in range(3):
            began = time.perf_counter()
            (answer,) = client.post("/api/match", content=body).raise_for_status().json()["records"]
            own.append((time.perf_counter() - began) * 1000)
        times.append(median(own))
        joining += answer["result"] == "joins"
    print(f"    {joining} of {len(times)} records would join a master; the median is {median(times):.0f} ms")
    if joining < 0.8 * len(times):
        bench.wrong.append("match")
    bench.result(f"the slowest match of one record on {inputs.size:,} records", max(times), 200, "ms")


def _sru_milliseconds(client: httpx.Client, query: str) -> float:
    began = time.perf_counter()
    answer = client.get("/sru", params={"query": query, "maximumRecords": 20}).raise_for_status()
    assert "diagnostic" not in answer.text[-500:], answer.text
    return (time.perf_counter() - began) * 1000
