#!/usr/bin/env python3
"""Measures memprove on Mono's mscorlib.dll and System.dll, for docs/figures.md.

It prints the share of methods that are lowered, and the verdicts on a sample of them. It needs
the targets of `make unit`.
"""
import argparse
import json
import os
import random
import re
import subprocess
from collections import Counter
from pathlib import Path
from typing import Any, NamedTuple


class Method(NamedTuple):
    assembly: str
    name: str
    refusal: str


def list_methods(build: Path) -> list[Method]:
    listing = subprocess.run([build / "unit/cil_framework"], env={**os.environ, "SURVEY": "1"},
                             capture_output=True, text=True, check=True).stdout
    return [Method(*line.split("\t")) for line in listing.split("\n") if line.count("\t") == 2]


def verify(build: Path, assembly: str, names: list[str], flags: list[str]) -> Any:
    entries = [word for name in names for word in ("--entry", name)]
    done = subprocess.run([build / "memprove", "--format", "json", *flags, *entries, assembly],
                          stdout=subprocess.PIPE, text=True)
    return json.loads(done.stdout)


def print_causes(reasons: list[str]) -> None:
    """Groups the reasons by their words, without the names and numbers in them."""
    causes = Counter(re.sub(r"\S*[A-Z0-9]\S*", "_", reason) for reason in reasons)
    for cause, count in causes.most_common(12):
        print(f"{count:7} {cause}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, default=Path("build"))
    parser.add_argument("--count", type=int, default=500)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--timeout", default="2", help="seconds for each method")
    parser.add_argument("--jobs", default="1")
    parser.add_argument("--keep", type=Path, help="a folder for the JSON reports")
    options = parser.parse_args()

    methods = list_methods(options.build)
    sample = random.Random(options.seed).sample(methods, options.count)
    for assembly in sorted({method.assembly for method in methods}):
        own = [method for method in methods if method.assembly == assembly]
        refusals = [method.refusal for method in own if method.refusal]
        lowered = len(own) - len(refusals)
        print(f"{assembly}: {lowered} of {len(own)} methods lowered ({lowered / len(own):.1%})")
        print_causes(refusals)
        names = [method.name for method in sample if method.assembly == assembly]
        if not names:
            continue
        report = verify(options.build, assembly, names,
                        ["--timeout", options.timeout, "--jobs", options.jobs])
        if options.keep:
            (options.keep / f"{Path(assembly).stem}.json").write_text(json.dumps(report))
        entries = [entry for entry in report["entries"] if entry["name"] in names]
        print(f"{len(entries)} drawn:", dict(Counter(entry["verdict"] for entry in entries)))
        print_causes([entry["reason"] for entry in entries if entry["verdict"] == "unknown"])


if __name__ == "__main__":
    main()
