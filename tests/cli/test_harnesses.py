"""Reproducers for the harnesses of CBMC, KLEE and libFuzzer."""
import subprocess
from pathlib import Path

import pytest
from harness import ROOT, verify

PROGRAMS = ROOT / "tests/programs/harness"


def reproduce(folder: Path, *words: object) -> str:
    (finding,) = verify(f"--reproducer={folder}", *words)["findings"]
    assert not finding.get("reproducer_caveat")
    done = subprocess.run([Path(finding["reproducer"]).with_suffix(".sh")], capture_output=True,
                          text=True, errors="replace")
    assert done.returncode not in (0, 125), done.stderr
    return done.stderr


@pytest.mark.plain_build
@pytest.mark.parametrize("program, twin, message", [
    ("klee.c", "ERROR", "Assertion failed: found"),
    ("klee.c", "RANGE", "stack-buffer-overflow"),
    ("cbmc_pointers.c", "SHORT", "Assertion failed: room"),
    ("fuzz_state.c", "KEPT", "heap-use-after-free"),
])
def test_reproducer(tmp_path: Path, program: str, twin: str, message: str) -> None:
    assert message in reproduce(tmp_path, PROGRAMS / program, "--", f"-D{twin}")


@pytest.mark.plain_build
def test_a_fuzz_input_is_a_file_that_libfuzzer_takes(tmp_path: Path) -> None:
    program = PROGRAMS / "fuzz_target.c"
    assert "heap-buffer-overflow" in reproduce(tmp_path, program, "--", "-DBUG")
    subprocess.run(["clang-19", "-DBUG", "-fsanitize=address,fuzzer", program,
                    "-o", tmp_path / "fuzzer"], check=True)
    done = subprocess.run([tmp_path / "fuzzer", tmp_path / "1-out-of-bounds.input"],
                          capture_output=True, text=True, cwd=tmp_path)
    assert "heap-buffer-overflow" in done.stderr
