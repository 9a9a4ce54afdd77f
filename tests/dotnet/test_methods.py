"""Verifies each C# file of this folder against the comments in it, and against Mono.

`// expect: KIND` marks a confirmed finding. `// unknown`, with `: TEXT` for a part of the reason,
marks the line that declares a method whose verdict is unknown. All other methods must be safe.
"""
import json
import re
import subprocess
from pathlib import Path

import pytest
from csharp import compile_csharp
from harness import EXIT_STATUS, run

HERE = Path(__file__).parent
# Mono does not notice these faults, and may crash on them.
UNCHECKED = re.compile(r"^((Pointers|Native|Spans|Unsafe|Layout)\..*|.*\.Pointer)Faulty$")


def marks(source: Path, pattern: str) -> list[tuple[int, re.Match[str]]]:
    lines = enumerate(source.read_text().split("\n"), 1)
    return [(number, match) for number, line in lines if (match := re.search(pattern, line))]


def line_of(source: Path, finding: dict) -> int:
    """mcs gives a method that is written with => no lines, so that is found by its name."""
    if finding["line"]:
        assert finding["file"] == str(source)
        return finding["line"]
    method = finding["function"].split(".")[-1]
    (number, _), = marks(source, rf"(public|static) .* {method}(<\w+>)?\([^)]*\) =>")
    return number


@pytest.fixture(scope="session")
def oracle(tmp_path_factory: pytest.TempPathFactory) -> Path:
    return compile_csharp(tmp_path_factory.mktemp("mono") / "Oracle.exe",
                          HERE / "support/Oracle.cs")


def check_with_mono(oracle: Path, assembly: Path, report: dict) -> None:
    """Safe methods fail on no sample, and each finding's inputs reproduce it."""
    runs = [(entry["name"], "") for entry in report["entries"] if entry["verdict"] == "safe"]
    for finding in report["findings"]:
        values = [str(given["value"]) for given in finding["inputs"] if given["kind"] == "value"]
        if finding["confirmed"] and not UNCHECKED.match(finding["entry"]):
            runs.append((" ".join([finding["entry"], *values]), finding["kind"]))
    done = subprocess.run(["mono", oracle, assembly], capture_output=True, text=True, check=True,
                          input="".join(f"{call}\n" for call, _ in runs))
    outcomes = dict(zip(runs, done.stdout.split("\n")[:-1], strict=True))
    compared = {run: outcome for run, outcome in outcomes.items() if outcome != "skipped"}
    assert compared == {run: run[1] for run in compared}
    assert compared or assembly.stem == "Arguments"


def check_modular_proofs(source: Path, log: str, report: dict) -> None:
    proved = set(re.findall(r"(\S+): the modular proof.*: holds", log))
    names = {verdict: {entry["name"] for entry in report["entries"] if entry["verdict"] == verdict}
             for verdict in EXIT_STATUS}
    assert not proved & names["unsafe"]
    assert source.stem != "Modular" or proved == names["safe"]


@pytest.mark.parametrize("source", [
    pytest.param(path, id=path.stem, marks=[pytest.mark.plain_build] * (path.stem == "Loops"))
    for path in sorted(HERE.glob("*.cs"))])
def test_methods(source: Path, oracle: Path, tmp_path: Path) -> None:
    assembly = compile_csharp(tmp_path / f"{source.stem}.dll", "-debug", source)
    done = run("--format", "json", "--verbose", assembly, "--timeout", 60)
    report = json.loads(done.stdout)
    assert done.returncode == EXIT_STATUS[report["verdict"]]
    check_modular_proofs(source, done.stderr, report)

    found = [f for f in report["findings"] if f["confirmed"]]
    expected = {(number, match[1]) for number, match in marks(source, r"// expect: ([\w-]+)")}
    assert {(line_of(source, f), f["kind"]) for f in found} == expected

    unknown = {match[1]: match[2] or ""
               for _, match in marks(source, r"(\w+)\(.*// unknown(?:: (.*))?")}
    for entry in report["entries"]:
        method = entry["name"].split(".")[-1]
        if method in unknown:
            assert entry["verdict"] == "unknown" and unknown[method] in entry["reason"], entry
        elif method.endswith("Faulty"):
            assert entry["verdict"] == "unsafe", entry
        else:
            assert entry["verdict"] != "unknown", entry
    check_with_mono(oracle, assembly, report)
