"""Compiles the models of the C library natively, and compares them with glibc on seeded inputs."""
import subprocess
from pathlib import Path

import pytest
from harness import ROOT

GROUPS = ["searches", "copies", "tokens", "integers", "reals", "characters", "sorting", "printf",
          "scanf", "layouts", "streams", "multibyte", "messages", "variables", "options",
          "trees", "patterns", "paths", "dates", "addresses", "structs"]
ROUNDS = 20000
FLAGS = ["-Wall", "-Wextra", "-Werror", "-fno-builtin", f"-I{ROOT}/include", f"-I{ROOT}/models"]
MODELS = [path for part in ("libc", "posix", "harness") for path in ROOT.glob(f"models/{part}/*.c")]


@pytest.fixture(scope="module")
def folder(tmp_path_factory: pytest.TempPathFactory) -> Path:
    """Holds models.so, whose calls of the primitives the program `compare` answers."""
    built = tmp_path_factory.mktemp("models")
    subprocess.run(["clang-19", *FLAGS, "-ffreestanding", "-shared", "-fPIC", "-Wl,-Bsymbolic",
                    "-nostdlib", *MODELS, "-o", built / "models.so"], check=True)
    subprocess.run(["clang-19", *FLAGS, "-D_GNU_SOURCE", "-rdynamic",
                    *ROOT.glob("tests/models/*.c"), "-lm", "-o", built / "compare"], check=True)
    return built


@pytest.mark.parametrize("group", GROUPS)
def test_models_agree_with_glibc(folder: Path, group: str) -> None:
    done = subprocess.run([folder / "compare", folder / "models.so", group, str(ROUNDS)],
                          capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout + done.stderr
    assert int(done.stdout) >= ROUNDS
