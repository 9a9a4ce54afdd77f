"""Runs the memprove under test. MEMPROVE_BUILD names its build folder."""
import json
import os
import subprocess
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / os.environ.get("MEMPROVE_BUILD", "build")
MEMPROVE = BUILD / "memprove"
EXIT_STATUS = {"safe": 0, "unsafe": 1, "unknown": 2}
HANG_SECONDS = 180

Report = dict[str, Any]


def run(*words: object, **settings: Any) -> subprocess.CompletedProcess[str]:
    return subprocess.run([MEMPROVE, *map(str, words)], capture_output=True, encoding="utf-8",
                          errors="replace", timeout=HANG_SECONDS, **settings)


def verify(*words: object, **settings: Any) -> Report:
    """The JSON report, after checking that the exit status agrees with it."""
    done = run("--format", "json", *words, **settings)
    assert done.returncode in EXIT_STATUS.values(), done.stderr
    report: Report = json.loads(done.stdout)
    assert done.returncode == EXIT_STATUS[report["verdict"]]
    assert not any(entry.get("crashed") for entry in report["entries"]), done.stderr
    return report


def refusal(*words: object, **settings: Any) -> str:
    """The message with which bad input is refused."""
    done = run(*words, **settings)
    assert (done.returncode, done.stdout) == (3, ""), done.stderr
    return done.stderr


def confirmed(report: Report) -> list[tuple[str, int]]:
    return [(f["kind"], f["line"]) for f in report["findings"] if f["confirmed"]]


def verdicts(report: Report) -> dict[str, str]:
    return {entry["name"]: entry["verdict"] for entry in report["entries"]}
