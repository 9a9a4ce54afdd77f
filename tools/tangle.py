#!/usr/bin/env python3
"""Holds the abstract search against the exact one, on programs that keep no invariant.

A tangle is random statements under random loops, and then a probe: a rare condition that writes
to NULL, or a rare faulty statement. If the abstract or the pooled search alone proves it safe and
the exact search alone reaches a fault, then a join, an abstraction or a widening has forgotten a
heap. The exit status is then 1. Each seed starts the abstract search at another level of precision.

A file of tangles/ has sections that start with "== NAME". Apart from "definitions", each lists
alternatives, one to a line. P and Q stand for the two pointers, M and N for the two counters, C and
D for small constants, and CONDITION for one of the conditions.
"""
import argparse
import json
import random
import re
import subprocess
import sys
import tempfile
import textwrap
from collections import Counter
from pathlib import Path

from oracle import CLANG

FAMILIES = sorted((Path(__file__).resolve().parent / "tangles").glob("*.txt"))
PROBES, RUNGS = 8, 6
PRELUDE = """\
#include <stdlib.h>
#include <string.h>
int __VERIFIER_nondet_int(void);
#define fault() (*(volatile char *)0 = 0)
#define any __VERIFIER_nondet_int
"""
HEADS = ["while (any())", "if (any())", "if (CONDITION)", "for (int i = 0; i < 2 + C; i++)"]


class Tangle:
    """A program with one entry for each probe, all after the same statements."""

    def __init__(self, seed: int) -> None:
        self.chance = random.Random(seed)
        self.sections = dict(re.findall(r"^== (\w+)\n(.*?)(?=^== |\Z)",
                                        FAMILIES[seed % len(FAMILIES)].read_text(), re.M | re.S))
        checks = "default" if "probes" in self.sections else "deref"
        self.sections.setdefault("probes", "if (CONDITION && CONDITION) fault();\n"
                                           "if (CONDITION) fault();")
        self.options = ["--malloc-never-fails", f"--check={checks}",
                        f"--precision={seed // len(FAMILIES) % RUNGS + 1}"]
        counters = self.chance.choice(["int", "int", "long", "unsigned", "signed char"])
        body = "".join([f"{counters} m = 0, n = 0;\n", self.line("start"), self.line("growth"),
                        self.line("growth"),
                        *(self.statement(2) for _ in range(self.chance.randint(1, 3)))])
        end = self.sections.get("end", "")
        entries = [f"\nvoid probe{i}(void)\n{{\n"
                   f"{textwrap.indent(body + self.line('probes') + end, '    ')}}}\n"
                   for i in range(PROBES)]
        self.source = "".join([f"/* options: {' '.join(self.options)} */\n", PRELUDE,
                               self.sections["definitions"], *entries])

    def fill(self, pattern: str) -> str:
        words = dict(zip("PQMNCD", [*self.chance.sample("pq", 2), *self.chance.sample("mn", 2),
                                    *self.chance.choices("0123", k=2)]))
        pattern = re.sub(r"\b[PQMNCD]\b", lambda match: words[match[0]], pattern)
        return re.sub("CONDITION", lambda _: f"({self.line('conditions').strip()})", pattern)

    def line(self, section: str) -> str:
        return self.fill(self.chance.choice(self.sections[section].splitlines())) + "\n"

    def statement(self, depth: int) -> str:
        if depth == 0 or self.chance.random() < 0.6:
            return self.line("changes")
        body = "".join(self.statement(depth - 1) for _ in range(self.chance.randint(1, 2)))
        return f"{self.fill(self.chance.choice(HEADS))} {{\n{textwrap.indent(body, '    ')}}}\n"


def verdicts(command: list[str]) -> dict[str, str]:
    done = subprocess.run([*command, "--format=json", "--jobs=1"], capture_output=True)
    if done.returncode not in (0, 1, 2):
        return {"all": "crash"}
    return {entry["name"]: "crash" if entry.get("crashed") else entry["verdict"]
            for entry in json.loads(done.stdout)["entries"]}


def judge_tangle(seed: int, memprove: Path, seconds: float) -> dict[str, str]:
    """For each probe: safe, unsafe, unknown, wrong or crash."""
    tangle = Tangle(seed)
    with tempfile.NamedTemporaryFile(suffix=".bc") as bitcode:
        subprocess.run([CLANG, "-g", "-w", "-c", "-emit-llvm", "-xc", "-", "-o", "-"],
                       input=tangle.source.encode(), stdout=bitcode, check=True)
        command = [str(memprove), bitcode.name, *tangle.options]
        outcomes = verdicts([*command, "--search=abstract", f"--timeout={seconds}"])
        pooled = verdicts([*command, "--search=pooled", f"--timeout={seconds / 2}"])
        outcomes |= {name: verdict for name, verdict in pooled.items() if verdict != "unknown"}
        proved = [f"--entry={name}" for name, verdict in outcomes.items() if verdict == "safe"]
        exact = verdicts([*command, "--search=exact", f"--timeout={seconds / 2}",
                          *proved]) if proved else {}
    return outcomes | {name: "wrong" if verdict == "unsafe" else verdict
                       for name, verdict in exact.items() if verdict in ("unsafe", "crash")}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--memprove", type=Path, default=Path("build/memprove"))
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--count", type=int, default=100)
    parser.add_argument("--timeout", type=float, default=0.3, help="seconds for each proof")
    parser.add_argument("--show", type=int, metavar="SEED", help="only print this program")
    args = parser.parse_args()
    if args.show is not None:
        print(Tangle(args.show).source, end="")
        return 0
    counts: Counter[str] = Counter()
    for seed in range(args.first, args.first + args.count):
        for name, outcome in judge_tangle(seed, args.memprove, args.timeout).items():
            counts[outcome] += 1
            if outcome in ("wrong", "crash"):
                print(f"{outcome:6} seed {seed}, {name}", flush=True)
    print(", ".join(f"{counts[o]} {o}" for o in ("safe", "unsafe", "unknown", "wrong", "crash")))
    return int(counts["wrong"] + counts["crash"] > 0)


if __name__ == "__main__":
    sys.exit(main())
