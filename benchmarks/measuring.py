"""Running a command, and taking its time and memory."""

import re
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

MASTERMERGE = (sys.executable, "-m", "mastermerge")


class Run(NamedTuple):
    seconds: float
    megabytes: float
    """The peak of all its processes together, with shared pages counted once."""
    steps: dict[str, float]

    def __str__(self) -> str:
        steps = "".join(f", {step.lower()} {seconds:.1f}" for step, seconds in self.steps.items())
        return f"{self.seconds:.1f} s{steps}; {self.megabytes:.0f} MB"


def measure(*command: object) -> Run:
    peak, ended = [0], threading.Event()
    with tempfile.TemporaryFile("w+") as told:
        began = time.perf_counter()
        process = subprocess.Popen(list(map(str, command)), stdout=subprocess.DEVNULL, stderr=told)

        def watch() -> None:
            while not ended.wait(0.5):
                peak[0] = max(peak[0], _kilobytes(process.pid))

        threading.Thread(target=watch).start()
        code = process.wait()
        seconds = time.perf_counter() - began
        ended.set()
        told.seek(0)
        text = told.read()
    if code:
        raise SystemExit(f"{' '.join(map(str, command))} ended with {code}:\n{text}")
    steps: dict[str, float] = {}
    for step, taken in re.findall(r"^Step: (.+), ([\d.]+) s$", text, re.MULTILINE):
        steps[step] = steps.get(step, 0) + float(taken)
    return Run(seconds, peak[0] / 1024, steps)


def mastermerge(*arguments: object) -> Run:
    return measure(*MASTERMERGE, *arguments, "--debug")


def _kilobytes(pid: int) -> int:
    """The proportional set size of a process and its descendants, where Linux tells it."""
    total = 0
    with suppress(OSError):
        total += sum(map(int, re.findall(r"^Pss: +(\d+)", Path(f"/proc/{pid}/smaps_rollup").read_text(), re.MULTILINE)))
        for children in Path(f"/proc/{pid}/task").glob("*/children"):
            total += sum(_kilobytes(int(child)) for child in children.read_text().split())
    return total
