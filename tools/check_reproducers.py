#!/usr/bin/env python3
"""Builds and runs the reproducers for the findings in C programs, and counts those that fail
natively with the same kind of error.
"""
import argparse
import tempfile
from collections import Counter
from pathlib import Path

from oracle import (CHECK_OF_KIND, Judgement, Task, add_task_arguments, ask_memprove, read_task,
                    run_reproducer)


def check_task(task: Task, memprove: Path, seconds: float) -> list[tuple[str, str]]:
    """An outcome and a description for each confirmed finding."""
    outcomes = []
    with tempfile.TemporaryDirectory() as scratch:
        report = ask_memprove(memprove, task, seconds, Path(scratch))
        findings = [] if isinstance(report, Judgement) else report["findings"]
        for finding in (f for f in findings if f["confirmed"]):
            what = f"{task.files[0]}:{finding['line']} {finding['kind']}"
            if "reproducer" not in finding:
                outcomes.append(("not made", f"{what}: {finding['no_reproducer']}"))
                continue
            check = run_reproducer(Path(finding["reproducer"]))
            if check is None:
                outcomes.append(("not built", what))
            elif check == CHECK_OF_KIND.get(finding["kind"], "deref"):
                outcomes.append(("same", what))
            else:
                outcomes.append(("other" if check else "passes", f"{what} {check}"))
    return outcomes


def check_tasks(tasks: list[Task], memprove: Path, seconds: float) -> None:
    counts: Counter[str] = Counter()
    for task in tasks:
        for outcome, what in check_task(task, memprove, seconds):
            counts[outcome] += 1
            if outcome != "same":
                print(f"{outcome:10} {what}", flush=True)
    print(f"{counts['same']} of {counts['same'] + counts['other'] + counts['passes']} reproducers "
          f"that ran fail with the same kind of error, {counts['other']} with another; "
          f"{counts['not built']} did not build and {counts['not made']} were not made")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_task_arguments(parser)
    args = parser.parse_args()
    check_tasks([read_task(path, args.options, args.flags) for path in args.programs],
                args.memprove, args.timeout)


if __name__ == "__main__":
    main()
