#!/usr/bin/env python3
"""Verifies generated programs, and checks each verdict against native runs.

The exit status is 1 if a verdict is wrong or memprove crashes. `generate.py SEED` prints a program.
"""
import argparse
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from generate import Program, generate
from oracle import Judgement, Task, judge, summarise


def judge_program(program: Program, memprove: Path, seconds: float) -> Judgement:
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        (scratch / "program.c").write_text(program.source)
        judgement = judge(memprove, Task(["program.c"], program.options, [], scratch), seconds,
                          scratch)
    if judgement.outcome == "invalid":
        return Judgement("crash", f"a valid program is refused: {judgement.detail}")
    if judgement.outcome in ("unsafe", "unchecked") and not program.has_fault:
        return Judgement("wrong", f"{judgement.outcome} without a fault {judgement.detail}")
    return judgement


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--memprove", type=Path, default=Path("build/memprove"))
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--count", type=int, default=100)
    parser.add_argument("--timeout", type=float, default=10, help="seconds for each program")
    parser.add_argument("--jobs", type=int, default=1)
    args = parser.parse_args()
    seeds = range(args.first, args.first + args.count)
    with ThreadPoolExecutor(args.jobs) as pool:
        judgements = pool.map(lambda program: judge_program(program, args.memprove, args.timeout),
                              map(generate, seeds))
        return summarise(zip((f"seed {seed}" for seed in seeds), judgements))


if __name__ == "__main__":
    sys.exit(main())
