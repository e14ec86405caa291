"""What the cases share: a working folder, the stores that several need, and the table of results."""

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
        self._loads: dict[Inputs, Run] = {}

    def baseline(self, inputs: Inputs) -> Run:
        """Run anew for each ratio, since a machine's speed wanders."""
        output = self.folder / f"copy{inputs.files[0].suffix}"
        run = measure(sys.executable, "-m", "benchmarks.baseline", output, *inputs.files)
        return self.tell("baseline", inputs, run)

    def merge(self, inputs: Inputs) -> Run:
        output, clusters = self.folder / f"masters{inputs.files[0].suffix}", self.folder / "clusters.tsv"
        run = self.tell("merge", inputs, mastermerge("merge", *inputs.files, "-o", output, "--clusters", clusters))
        self.check(inputs, clusters)
        return run

    def first_load(self, inputs: Inputs) -> Run:
        if inputs not in self._loads:
            run = mastermerge("load", *inputs.files, "--db", self._store(inputs))
            self._loads[inputs] = self.tell("load", inputs, run)
        return self._loads[inputs]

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

    def _store(self, inputs: Inputs) -> Path:
        return self.folder / f"{inputs.folder.name}.db"
