"""Verifies each C program of tests/programs and examples against the comments in it.

docs/development.md describes the comments.
"""
import re
import shlex
import subprocess
import zlib
from pathlib import Path
from typing import NamedTuple

import pytest
from harness import ROOT, verify

KEYS = "expect|options|flags|packages|files|verdict|reason|assumes|condition|examines|slow"
# The search for further findings takes a share of this.
TIMEOUT = "--timeout=30"
DIRECTIVE = re.compile(rf"(?:/\*|//|^\s*\*)\s*({KEYS})(?:\((\w+)\))?:(.*?)(?=\*/|$)")


class Directive(NamedTuple):
    key: str
    twin: str
    value: str
    file: str
    line: int


def read_directives(path: Path) -> list[Directive]:
    lines = path.read_text(errors="replace").split("\n")
    return [Directive(key, twin, value.strip(), path.name, number)
            for number, line in enumerate(lines, 1) for key, twin, value in DIRECTIVE.findall(line)]


def words_of(directives: list[Directive], key: str) -> list[str]:
    return [word for d in directives if d.key == key for word in shlex.split(d.value)]


def flags_of(directives: list[Directive]) -> list[str]:
    packages = words_of(directives, "packages")
    command = ["pkg-config", "--cflags", *packages]
    found = subprocess.check_output(command, text=True) if packages else ""
    return words_of(directives, "flags") + shlex.split(found)


def directives_with_files(path: Path) -> list[Directive]:
    own = read_directives(path)
    return own + [d for name in words_of(own, "files") for d in read_directives(path.parent / name)]


def marks_of(path: Path, twin: str) -> list[pytest.MarkDecorator]:
    """Twins run mostly the same code of memprove as their program, so only some are sanitized."""
    is_slow = any(d.key == "slow" and d.twin == twin for d in read_directives(path))
    is_spared = twin and zlib.crc32(f"{path.name} {twin}".encode()) % 3
    return [pytest.mark.plain_build] if is_slow or is_spared else []


def list_cases() -> list[object]:
    paths = sorted([*ROOT.glob("tests/programs/**/*.c"), *ROOT.glob("examples/*.c")])
    return [pytest.param(path, twin, id=f"{path.parent.name}/{path.stem}{twin and '-'}{twin}",
                         marks=marks_of(path, twin))
            for path in paths if "support" not in path.relative_to(ROOT).parts
            for twin in sorted({""} | {d.twin for d in directives_with_files(path)})]


@pytest.mark.parametrize("name, twin", sorted({
    (path.name, d.twin) for path in ROOT.glob("tests/programs/sharing/*.c")
    for d in read_directives(path) if d.key == "expect"}))
def test_the_pool_proves_no_twin(name: str, twin: str) -> None:
    """Among the other searches, a finding would hide a false proof."""
    path = ROOT / "tests/programs/sharing" / name
    options = words_of(read_directives(path), "options")
    report = verify(*options, "--search=pooled", path, "--", f"-D{twin}")
    assert report["verdict"] == "unknown" and "a possible" in report["reason"]


@pytest.mark.parametrize("path, twin", list_cases())
def test_program(path: Path, twin: str) -> None:
    directives = [d for d in directives_with_files(path) if d.twin in ("", twin)]
    expected = {(d.file, d.line, kind.strip())
                for d in directives if d.key == "expect" for kind in d.value.split(",")}
    stated = [d.value for d in sorted(directives, key=lambda d: d.twin) if d.key == "verdict"]
    verdict = stated[-1] if stated else "unsafe" if expected else "safe"

    report = verify(TIMEOUT, *words_of(directives, "options"), path.name,
                    *words_of(directives, "files"),
                    "--", *flags_of(directives), *([f"-D{twin}"] if twin else []),
                    cwd=path.parent)

    found = {(Path(f["file"]).name, f["line"], f["kind"])
             for f in report["findings"] if f["confirmed"]}
    assert (report["verdict"], found) == (verdict, expected), report["reason"]
    for directive in directives:
        if directive.key == "reason" and verdict == "unknown":
            assert directive.value in report["reason"]
        if directive.key == "assumes":
            assert any(directive.value in sentence for sentence in report["assumptions"])
        if directive.key == "condition" and verdict == "safe":
            assert any(directive.value in sentence for sentence in report["conditions"])
        if directive.key == "examines" and verdict == "safe":
            assert directive.value not in report["coverage"]["not_examined"]
