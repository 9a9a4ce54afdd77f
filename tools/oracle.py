"""Holds a verdict of memprove against native runs under AddressSanitizer and LeakSanitizer."""
import argparse
import json
import os
import re
import shlex
import subprocess
from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

CLANG = os.environ.get("MEMPROVE_CLANG", "clang-19")
DRIVER = Path(__file__).resolve().parent / "random_inputs.c"
WRAPPED = ["main", "malloc", "calloc", "realloc", "abort", "exit"]
OLD_C = ["-w", "-Wno-implicit-function-declaration", "-Wno-implicit-int", "-Wno-int-conversion",
         "-Wno-incompatible-function-pointer-types", "-Wno-return-mismatch", "-fcommon"]
RUNS, RUNS_WITH_LEAK_CHECK, RUNS_OF_A_CALLER = 200, 60, 100000
GRACE_SECONDS = 5
CANNOT_RUN = (125, 126)  # the build fails, or the kernel runs no programs of this width
DIRECTIVE = re.compile(r"(?:/\*|//|^\s*\*)\s*(options|flags|files):(.*?)(?=\*/|$)", re.M)
BAD_OUTCOMES = ("wrong", "crash")

# What the sanitizers print, and the check that it fails. The first match counts.
CHECK_OF_MESSAGE = [
    (r"AddressSanitizer: (stack-overflow|hard rss|allocation-size|out of memory)", "resources"),
    (r"AddressSanitizer: FPE", "arithmetic"),
    (r"AddressSanitizer: attempting (double-free|free on)", "free"),
    (r"AddressSanitizer: SEGV.*#\d .* in (__interceptor_)?(free|realloc) ", "free"),
    (r"AddressSanitizer: \w+-param-overlap", "overlap"),
    (r"AddressSanitizer: (?!\d+ byte)", "deref"),
    (r"runtime error: index -?\d+ out of bounds", "deref"),
    (r"Assertion.*failed", "assertion"),
    (r"MemorySanitizer: use-of-uninitialized-value", "uninit"),
    (r"LeakSanitizer: detected memory leaks", "leak"),
]
CHECK_OF_KIND = {"double-free": "free", "invalid-free": "free", "leak": "leak", "not-freed": "leak",
                 "overlap": "overlap", "assertion": "assertion", "uninit": "uninit"}

Report = dict[str, Any]


class Task(NamedTuple):
    files: list[str]
    options: list[str]
    flags: list[str]
    folder: Path
    caller: Path | None = None  # of a library, for libFuzzer; memprove does not see it


class Judgement(NamedTuple):
    """The outcome is safe, unsafe, unknown, unchecked, invalid, or one of BAD_OUTCOMES."""
    outcome: str
    detail: str = ""


def read_task(path: Path, options: list[str], flags: list[str]) -> Task:
    """A program, with what the comments `options:`, `flags:` and `files:` in it add."""
    words: dict[str, list[str]] = {"options": [*options], "flags": [*flags], "files": [path.name]}
    for key, value in DIRECTIVE.findall(path.read_text(errors="replace")):
        words[key] += shlex.split(value)
    return Task(words["files"], words["options"], words["flags"], path.resolve().parent)


def add_task_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("programs", nargs="+", type=Path, help="C files, each with a main")
    parser.add_argument("--options", type=shlex.split, default=[], help="for memprove")
    parser.add_argument("--flags", type=shlex.split, default=[], help="for the compiler")
    parser.add_argument("--memprove", type=Path, default=Path("build/memprove"))
    parser.add_argument("--timeout", type=float, default=10, help="seconds for each program")


def run(command: list[str], folder: Path, seconds: float) -> subprocess.CompletedProcess[str]:
    try:
        return subprocess.run(command, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True,
                              encoding="utf-8", errors="replace", timeout=seconds)
    except subprocess.TimeoutExpired:
        return subprocess.CompletedProcess(command, -1, "", f"no end within {seconds} s")


def failed_check(messages: str) -> str | None:
    matches = [(found.start(), order, check)
               for order, (pattern, check) in enumerate(CHECK_OF_MESSAGE)
               if (found := re.search(pattern, messages, re.S))]
    return min(matches)[2] if matches else None


def fuzz_library(task: Task, caller: Path, seeks_leaks: bool, scratch: Path) -> str | None:
    """As run_natively. libFuzzer starts from the files in `corpus` beside the caller, if any."""
    program = str(scratch / "native")
    if run([CLANG, "-fsanitize=address,fuzzer", "-fwrapv", *OLD_C, *task.flags, *task.files,
            str(caller), "-lm", "-o", program], task.folder, 120).returncode:
        return None
    seeds = [str(folder) for folder in caller.parent.glob("corpus")]
    (scratch / "found").mkdir()
    done = run(["env", f"ASAN_OPTIONS=symbolize=0:detect_leaks={int(seeks_leaks)}", program,
                "-seed=1", f"-runs={RUNS_OF_A_CALLER}", "-max_len=256", "-timeout=2", "found",
                *seeds], scratch, 120)
    return "" if done.returncode == 0 else failed_check(done.stderr)


def run_natively(task: Task, checks: list[str], scratch: Path) -> str | None:
    """The check that a run on random inputs fails, "" if none does, or None if none can be made."""
    seeks_leaks = "leak" in checks
    if task.caller:
        return fuzz_library(task, task.caller, seeks_leaks, scratch)
    program = str(scratch / "native")
    # Functions that nothing calls may name undefined ones.
    build = [CLANG, "-fsanitize=address", "-fwrapv", "-ffunction-sections", "-Wl,--gc-sections",
             *OLD_C, *task.flags, *task.files, str(DRIVER),
             *(f"-Wl,--wrap={name}" for name in WRAPPED), "-lm", "-o", program]
    if run(build, task.folder, 120).returncode:
        return None
    may_fail = "--malloc-never-fails" not in task.options
    done = run(["env", f"ASAN_OPTIONS=detect_leaks={int(seeks_leaks)}", program,
                str(RUNS_WITH_LEAK_CHECK if seeks_leaks else RUNS), str(int(may_fail))],
               scratch, 120)
    return "" if done.returncode == 0 else failed_check(done.stderr)


def run_reproducer(source: Path) -> str | None:
    """The check that it fails, "" if none, or None if it does not build or start."""
    script = str(source.resolve().with_suffix(".sh"))
    done = run([script], source.parent, 30)
    if not failed_check(done.stderr) and source.stem.endswith("-leak"):
        # Instrumented code spills pointers to the stack, where they hide a leak.
        done = run([script, "-fno-sanitize=address"], source.parent, 30)
    elif not failed_check(done.stderr) and source.stem.endswith("-out-of-bounds"):
        # An index may jump over the guard zone.
        done = run([script, "-fsanitize=array-bounds"], source.parent, 30)
    return None if done.returncode in CANNOT_RUN else failed_check(done.stderr) or ""


def ask_memprove(memprove: Path, task: Task, seconds: float, scratch: Path) -> Report | Judgement:
    done = run([str(memprove.resolve()), "--format=json", f"--timeout={seconds}",
                f"--reproducer={scratch / 'reproducers'}", *task.options, *task.files, "--",
                *task.flags], task.folder, seconds + GRACE_SECONDS)
    if done.returncode not in (0, 1, 2):
        return Judgement("invalid" if done.returncode == 3 else "crash", done.stderr.strip()[-300:])
    report: Report = json.loads(done.stdout)
    return report


def judge_unsafe(report: Report, task: Task) -> Judgement:
    """Every confirmed finding must fail natively, unless no test can set what it depends on."""
    unchecked = None
    for finding in (f for f in report["findings"] if f["confirmed"]):
        what = f"{finding['kind']} at line {finding['line']}"
        check = run_reproducer(Path(finding["reproducer"])) if "reproducer" in finding else None
        excuse = finding.get("no_reproducer") or finding.get("reproducer_caveat")
        if check is None or (not check and excuse):
            unchecked = Judgement("unchecked", f"{what}: {excuse or 'it does not build'}")
        elif not check:
            return Judgement("wrong", f"{what} does not happen natively with its inputs")
    return unchecked or Judgement("unsafe")


def judge(memprove: Path, task: Task, seconds: float, scratch: Path) -> Judgement:
    report = ask_memprove(memprove, task, seconds, scratch)
    if isinstance(report, Judgement):
        return report
    if report["verdict"] == "unknown":
        return Judgement("unknown", report["reason"])
    if report["verdict"] == "unsafe":
        return judge_unsafe(report, task)
    check = run_natively(task, report["checks"], scratch)
    if check in report["checks"]:
        return Judgement("wrong", f"safe, but a native run fails the check {check}")
    return Judgement("safe") if check == "" else Judgement("unchecked", "safe; no clean native run")


def summarise(judgements: Iterable[tuple[str, Judgement]]) -> int:
    """Prints what is not plainly right as it comes, and the totals. Returns an exit status."""
    counts: Counter[str] = Counter()
    for name, (outcome, detail) in judgements:
        counts[outcome] += 1
        if outcome not in ("safe", "unsafe"):
            print(f"{outcome:9} {name}: {detail}", flush=True)
    valid = counts.total() - counts["invalid"]
    decided = counts["safe"] + counts["unsafe"] + counts["unchecked"]
    print(", ".join(f"{counts[outcome]} {outcome}" for outcome in
                    ("safe", "unsafe", "unchecked", "unknown", "invalid", *BAD_OUTCOMES))
          + f"; {decided} of {valid} decided")
    return int(not valid or any(counts[outcome] for outcome in BAD_OUTCOMES))
