"""Runs the programs of tests/programs/glib on the real GLib.

memprove proves their assertions from its models, so a run that keeps them shows that the two agree.
"""
import os
import subprocess
from pathlib import Path

import pytest
from harness import ROOT

PROGRAMS = sorted(ROOT.glob("tests/programs/glib/*.c"))


@pytest.mark.plain_build
@pytest.mark.parametrize("program", PROGRAMS, ids=lambda path: path.stem)
def test_real_glib_agrees(program: Path, tmp_path: Path) -> None:
    flags = subprocess.check_output(["pkg-config", "--cflags", "--libs", "glib-2.0"], text=True)
    subprocess.run(["clang-19", "-w", "-fsanitize=address", program, *flags.split(),
                    "-o", tmp_path / "program"], check=True)
    done = subprocess.run([tmp_path / "program"], capture_output=True, text=True,
                          env=os.environ | {"G_SLICE": "always-malloc"})
    assert done.returncode == 0, done.stderr
