"""Compiles the models of the C library natively, and compares them with glibc on seeded inputs."""
import subprocess
from pathlib import Path

import pytest
from harness import ROOT

GROUPS = ["searches", "copies", "tokens", "integers", "reals", "characters", "sorting", "printf",
          "scanf", "layouts", "streams", "multibyte", "messages", "variables", "options",
          "trees", "patterns", "paths", "dates", "addresses", "structs"]
ROUNDS = 8000
FLAGS = ["-Wall", "-Wextra", "-Werror", "-fno-builtin", f"-I{ROOT}/include", f"-I{ROOT}/models"]
MODELS = [path for part in ("libc", "posix", "harness") for path in ROOT.glob(f"models/{part}/*.c")]


def build(folder: Path) -> None:
    """Makes models.so, whose calls of the primitives the program `compare` answers."""
    subprocess.run(["clang-19", *FLAGS, "-ffreestanding", "-shared", "-fPIC", "-Wl,-Bsymbolic",
                    "-nostdlib", *MODELS, "-o", folder / "models.so"], check=True)
    subprocess.run(["clang-19", *FLAGS, "-D_GNU_SOURCE", "-rdynamic",
                    *ROOT.glob("tests/models/*.c"), "-lm", "-o", folder / "compare"], check=True)


@pytest.mark.plain_build
def test_models_agree_with_glibc(tmp_path: Path) -> None:
    """One test for all groups, since each of pytest's workers would build the models again."""
    build(tmp_path)
    failures = {}
    for group in GROUPS:
        done = subprocess.run([tmp_path / "compare", tmp_path / "models.so", group, str(ROUNDS)],
                              capture_output=True, text=True, errors="replace")
        if done.returncode or int(done.stdout) < ROUNDS:
            failures[group] = done.stdout + done.stderr
    assert not failures
