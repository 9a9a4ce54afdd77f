#!/usr/bin/env python3
"""Reports what the cache, further cores and --total-time gain, on generated programs."""
import argparse
import json
import os
import resource
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Any, NamedTuple

FILES, FUNCTIONS = 10, 10
SCAN = """
int scan_{name}(const char *text, unsigned long length)
{{
    char word[{size}];
    unsigned long used = 0;
    for (unsigned long i = 0; i < length; i++)
        if (text[i] == ' ' || used == sizeof word)
            used = 0;
        else
            word[used++] = text[i];
    return used ? word[0] : 0;
}}
"""
# Safe, but only by the Collatz conjecture, so each search goes on for as long as it may.
ENDLESS = """
int {name}(void)
{{
    unsigned char text[24];
    unsigned long n = 1, steps = 0;
    for (int i = 0; i < 24; i++)
        if ((text[i] = nondet_uchar()) > 'a')
            n += text[i];
    for (; n != 1; steps++)
        n = n % 2 ? 3 * n + 1 : n / 2;
    return steps > 100000 ? *(volatile int *)0 : 0;
}}
"""
INPUT = "unsigned char nondet_uchar(void);\n"


class Run(NamedTuple):
    seconds: float
    cpu_seconds: float
    entries: list[dict[str, Any]]


def cpu_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def measure(memprove: str, *words: object) -> Run:
    start, cpu = time.monotonic(), cpu_of_children()
    done = subprocess.run([memprove, "--format=json", *map(str, words)], stdout=subprocess.PIPE)
    return Run(time.monotonic() - start, cpu_of_children() - cpu,
               json.loads(done.stdout)["entries"])


def write_library(folder: Path) -> list[Path]:
    paths = [folder / f"scan_{i}.c" for i in range(FILES)]
    for i, path in enumerate(paths):
        path.write_text("#include <stdlib.h>\n" + "".join(
            SCAN.format(name=f"{i}_{k}", size=8 + k) for k in range(FUNCTIONS)))
    return paths


def bench_cache(memprove: str, folder: Path) -> None:
    paths = write_library(folder)
    print(f"A library of {FILES * FUNCTIONS} entries in {FILES} files")
    print(f"{'':24}{'seconds':>8}{'verified':>10}")
    cache = f"--cache={folder}/cache"
    for title, option, old, new in [("no cache", "--no-cache", "", ""),
                                    ("empty cache", cache, "", ""),
                                    ("unchanged", cache, "", ""),
                                    ("lines moved", cache, "\n", "\n\n"),
                                    ("one function changed", cache, "word[8]", "word[7]")]:
        if old:
            paths[0].write_text(paths[0].read_text().replace(old, new, 1))
        run = measure(memprove, option, *paths)
        verified = sum(not entry["stats"].get("cached") for entry in run.entries)
        print(f"{title:24}{run.seconds:8.2f}{verified:10}")


def bench_cores(memprove: str, folder: Path) -> None:
    path = folder / "endless.c"
    path.write_text(INPUT + ENDLESS.format(name="main"))
    print(f"\nOne entry for 5 s\n{'--jobs':24}{'cores busy':>12}{'steps in its result':>22}")
    for jobs in sorted({1, len(os.sched_getaffinity(0))}):
        run = measure(memprove, "--no-cache", "--timeout=5", f"--jobs={jobs}", path)
        stats = run.entries[0]["stats"]
        steps = stats["abstract_steps"] + stats["exact_steps"]
        print(f"{jobs:<24}{run.cpu_seconds / run.seconds:12.2f}{steps:22}")


def bench_total_time(memprove: str, folder: Path) -> None:
    path = folder / "a_hard.c"
    path.write_text(INPUT + "".join(ENDLESS.format(name=f"endless_{i}") for i in range(6)))
    run = measure(memprove, "--no-cache", "--total-time=8", path, *write_library(folder)[:2])
    safe = sum(entry["verdict"] == "safe" for entry in run.entries)
    print(f"\n--total-time 8, with 6 endless entries before {2 * FUNCTIONS} easy ones: "
          f"{safe} proved in {run.seconds:.1f} s")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--memprove", default="build/memprove")
    memprove = parser.parse_args().memprove
    for bench in bench_cache, bench_cores, bench_total_time:
        with tempfile.TemporaryDirectory() as folder:
            bench(memprove, Path(folder))


if __name__ == "__main__":
    main()
