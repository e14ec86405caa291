"""What the cases share: a working folder, runs that several need, and the table of results."""

import os
import shutil
import sys
from pathlib import Path

from benchmarks.inputs import Inputs
from benchmarks.measuring import Run, mastermerge, measure

# Speed must not be bought with wrong clusters. Recall is lower than on real records, because growing them turns a
# misspelt word into a different one.
LEAST_PRECISION = 0.995
LEAST_RECALL = 0.94


class Bench:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.missed: list[str] = []
        self.wrong: list[str] = []
        self._runs: dict[tuple[str, Inputs], Run] = {}

    def baseline(self, inputs: Inputs) -> Run:
        if ("baseline", inputs) not in self._runs:
            output = self.folder / f"copy{inputs.files[0].suffix}"
            self._note("baseline", inputs, measure(sys.executable, "-m", "benchmarks.baseline", output, *inputs.files))
        return self._runs["baseline", inputs]

    def merge(self, inputs: Inputs) -> Run:
        if ("merge", inputs) not in self._runs:
            output, clusters = self.folder / f"masters{inputs.files[0].suffix}", self.folder / "clusters.tsv"
            self._note("merge", inputs, mastermerge("merge", *inputs.files, "-o", output, "--clusters", clusters))
            self.check(inputs, clusters)
        return self._runs["merge", inputs]

    def first_load(self, inputs: Inputs) -> Run:
        if ("load", inputs) not in self._runs:
            self._note("load", inputs, mastermerge("load", *inputs.files, "--db", self._store(inputs)))
        return self._runs["load", inputs]

    def store(self, inputs: Inputs) -> Path:
        """A copy of the SQLite store that the first load made, to do anything with."""
        self.first_load(inputs)
        for earlier in self.folder.glob("copy.db*"):
            earlier.unlink()
        copy = Path(shutil.copy(self._store(inputs), self.folder / "copy.db"))
        os.sync()  # Or the next run would wait for the copy to reach the disk.
        return copy

    def check_store(self, inputs: Inputs, location: str) -> None:
        clusters = self.folder / "clusters.tsv"
        mastermerge("export", "-o", "/dev/null", "--format", "mrc", "--clusters", clusters, "--db", location)
        self.check(inputs, clusters)

    def check(self, inputs: Inputs, clusters: Path) -> None:
        if (inputs.folder / "truth.tsv").exists():
            precision, recall = inputs.quality(clusters)
            print(f"    precision {precision:.4f}, recall {recall:.4f}", flush=True)
            if precision < LEAST_PRECISION or recall < LEAST_RECALL:
                self.wrong.append(inputs.folder.name)

    def result(self, work: str, figure: float, target: float | None, unit: str = "times") -> None:
        verdict = "" if target is None else f" (target {target:g}: {'met' if figure <= target else 'MISSED'})"
        print(f"{work}: {figure:.2f} {unit}{verdict}", flush=True)
        if target is not None and figure > target:
            self.missed.append(work)

    def tell(self, what: str, inputs: Inputs, run: Run) -> Run:
        print(f"    {what}, {inputs.folder.name}: {run}", flush=True)
        return run

    def _note(self, what: str, inputs: Inputs, run: Run) -> None:
        self._runs[what, inputs] = self.tell(what, inputs, run)

    def _store(self, inputs: Inputs) -> Path:
        return self.folder / f"{inputs.folder.name}.db"
