"""CBMC's syntax, and reproducers for the harnesses of CBMC, KLEE and libFuzzer."""
import subprocess
from pathlib import Path

import pytest
from harness import ROOT, confirmed, verify

PROGRAMS = ROOT / "tests/programs/harness"
IMPLICATIONS = """\
#define IMPLIES(a, b) (a) ==> (b)
int main(void)
{
    int n = nondet_int();
    __CPROVER_assume(n > 0 ==> n > 1 ==> n == 3);
    __CPROVER_assert(n <= 1 || n == 3, "a ==> b stays in the string");
    if (n == 3 && QUANTIFIES)
        __CPROVER_assume(__CPROVER_forall {
            int i; 0 <= i ==> i != n
        });
    __CPROVER_assert(IMPLIES(n > 0, n == 1 || n == OTHER), "two cases");
}
"""


def test_implications_and_quantifiers(write) -> None:
    source = write("a.c", IMPLICATIONS)
    assert verify(source, "--", "-DQUANTIFIES=0", "-DOTHER=3")["verdict"] == "safe"
    assert confirmed(verify(source, "--", "-DQUANTIFIES=0", "-DOTHER=2")) == [("assertion", 11)]
    assert "__CPROVER_forall" in verify(source, "--", "-DQUANTIFIES=1", "-DOTHER=3")["reason"]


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
