"""The forms of input that the C front end reads, and those that it refuses."""
import random
import subprocess
from pathlib import Path

import pytest
from harness import confirmed, refusal, run, verify

DOUBLE_FREE = """#include <stdlib.h>
/* café */
int main(void)
{
    char *block = malloc(1);
    free(block);
    free(block);
}
"""
FINDING = [("double-free", 7)]


def compiled(folder: Path, name: str, *command: str) -> Path:
    (folder / "source.c").write_text(DOUBLE_FREE, encoding="utf-8")
    subprocess.run([*command, "source.c", "-o", name], cwd=folder, check=True)
    return folder / name


@pytest.mark.parametrize("encoding",
                         ["utf-8-sig", "latin-1", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_encodings(tmp_path: Path, encoding: str) -> None:
    source = tmp_path / "a.c"
    source.write_bytes(DOUBLE_FREE.replace("\n", "\r\n").encode(encoding))
    report = verify(source)
    assert confirmed(report) == FINDING
    assert report["findings"][0]["file"] == str(source)


@pytest.mark.parametrize("name", ["with space.c", "@file.c", "ünï;'\"$x.c"])
def test_odd_names(tmp_path: Path, name: str) -> None:
    (tmp_path / name).write_text(DOUBLE_FREE, encoding="utf-8")
    assert verify(name, cwd=tmp_path)["findings"][0]["file"] == name


@pytest.mark.parametrize("name, command", [
    ("a.bc", "clang-19 -g -c -emit-llvm"),
    ("a.ll", "clang-19 -g -S -emit-llvm -m32"),
    ("a.i", "clang-19 -E"),
    ("a.i", "gcc -E -D_GNU_SOURCE -include math.h -include stdio.h"),
    ("a.i", "gcc -E -O2 -D_FORTIFY_SOURCE=2 -include stdio.h -include string.h -include fcntl.h"),
])
def test_other_compilers_output(tmp_path: Path, name: str, command: str) -> None:
    assert confirmed(verify(compiled(tmp_path, name, *command.split()))) == FINDING


def test_bitcode_without_debug_information(tmp_path: Path) -> None:
    report = verify(compiled(tmp_path, "a.bc", "clang-19", "-c", "-emit-llvm"))
    assert [kind for kind, _ in confirmed(report)] == ["double-free"]


def test_old_c(tmp_path: Path) -> None:
    (tmp_path / "a.c").write_text("""
        static twice(n) { return 2 * n; }
        none() { return; }
        void main() { char *block = malloc(twice(2)); long address = block; free(address); }
    """)
    assert verify(tmp_path / "a.c")["verdict"] == "safe"


def test_header_is_built_in(tmp_path: Path) -> None:
    (tmp_path / "a.c").write_text("""#include <memprove.h>
        #ifdef __MEMPROVE__
        int main(void) { memprove_fail("assertion", "reached"); }
        #endif
    """)
    assert confirmed(verify("a.c", cwd=tmp_path)) == [("assertion", 3)]


def test_damaged_bitcode_never_crashes(tmp_path: Path) -> None:
    intact = compiled(tmp_path, "a.bc", "clang-19", "-g", "-c", "-emit-llvm").read_bytes()
    generator = random.Random(1)
    (tmp_path / "cut.bc").write_bytes(intact[:len(intact) // 2])
    assert "cut.bc is damaged" in refusal(tmp_path / "cut.bc")
    for _ in range(30):
        damaged = bytearray(intact)
        damaged[generator.randrange(4, len(damaged))] ^= 1 << generator.randrange(8)
        (tmp_path / "b.bc").write_bytes(damaged)
        assert run("--timeout", 10, tmp_path / "b.bc").returncode in (0, 1, 2, 3)


def test_refusals_name_the_cause(tmp_path: Path) -> None:
    good = compiled(tmp_path, "a.bc", "clang-19", "-c", "-emit-llvm", "-m32")
    (tmp_path / "broken.c").write_text("int main(void) { return missing; }")
    (tmp_path / "text.bc").write_text("hello")
    (tmp_path / "other.c").write_text("int other;")
    assert "undeclared identifier 'missing'" in refusal(tmp_path / "broken.c")
    assert "not LLVM bitcode" in refusal(tmp_path / "text.bc")
    assert "main is defined in both" in refusal(good, tmp_path / "source.c", "--", "-m32")
    assert "pointers of 64 bits" in refusal(good, tmp_path / "other.c")
    assert "32 or 64 bits" in refusal(tmp_path / "other.c", "--", "--target=msp430")
    assert "cannot run no-such-clang" in refusal("--clang", "no-such-clang", tmp_path / "other.c")
