"""Runs the benchmark's cases, and prints each figure beside its target."""

import argparse
import compileall
import os
import platform
import sys
import tempfile
from pathlib import Path

import mastermerge
from benchmarks import authorities, cliffs, embedded, served, write_lock
from benchmarks.bench import Bench

CASES = {
    "merge": embedded.merge,
    "xml": embedded.xml,
    "real": embedded.real,
    "real-store": embedded.real_store,
    "crowds": embedded.crowds,
    "cliffs": cliffs.cliffs,
    "unchanged": embedded.unchanged,
    "remerge": embedded.remerge,
    "authorities": authorities.authorities,
    "postgresql": served.postgresql,
    "updates": embedded.updates,
    "workers": served.workers,
    "lock": write_lock.with_load,
    "lock-workers": write_lock.with_workers,
    "harvest": served.harvest,
    "console": served.console,
    "million": embedded.million,
    "largest-store": embedded.largest_store,
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("cases", nargs="*", metavar="CASE", help=f"Any of {', '.join(CASES)}. Else all.")
    names = parser.parse_args().cases or list(CASES)
    if unknown := [name for name in names if name not in CASES]:
        parser.error(f"there is no case {unknown[0]}; the choices are {', '.join(CASES)}")
    print(f"Python {platform.python_version()} on {os.cpu_count()} cores")
    # Installing compiles a package, but a checkout under PYTHONDONTWRITEBYTECODE would be compiled at every start.
    compileall.compile_dir(Path(mastermerge.__file__).parent, quiet=1)
    # An empty configuration, so that nobody's own settings are measured.
    os.environ["MASTERMERGE_CONFIG"] = os.devnull
    with tempfile.TemporaryDirectory(prefix="mastermerge-bench-") as folder:
        bench = Bench(Path(folder))
        for name in names:
            CASES[name](bench)
    print(f"Targets missed: {'; '.join(bench.missed) or 'none'}.")
    if bench.wrong:
        sys.exit(f"The results are wrong, so the speed counts for nothing: {'; '.join(bench.wrong)}.")


if __name__ == "__main__":
    main()
