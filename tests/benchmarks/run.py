"""`make bench`: every speed target beside what this machine measures.

`python -m tests.benchmarks.run core` runs one part.
"""

import compileall
import os
import platform
import sys
from importlib import import_module

from tests.helpers import ROOT

PARTS = ("core", "models", "design", "web", "app")


def main(parts):
    for package in ("shared_core", "bim_plugin", "mobile"):  # as pip does when it installs them
        compileall.compile_dir(ROOT / package, quiet=1)
    machine = f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores"
    print(f"Python {platform.python_version()}, {machine}\n")
    print("| What | Measured | Target | Holds |\n| --- | --- | --- | --- |")
    missed = 0
    for part in parts:
        for row in import_module(f"tests.benchmarks.{part}").measurements():
            holds = row.target is None or row.value <= row.target
            missed += not holds
            target = (
                ("", "") if row.target is None else (f"{row.target:g} {row.unit}", "yes" if holds else "NO")
            )
            print(f"| {row.what} | {row.value:.3g} {row.unit} | {target[0]} | {target[1]} |", flush=True)
    return missed


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:] or PARTS) > 0)
