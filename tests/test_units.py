"""Runs the cmocka programs of tests/unit."""
import subprocess

import pytest
from harness import BUILD, HANG_SECONDS, ROOT


@pytest.mark.parametrize("name", sorted(path.stem for path in ROOT.glob("tests/unit/*.c")))
def test_unit(name: str) -> None:
    done = subprocess.run([BUILD / "unit" / name], cwd=ROOT, timeout=HANG_SECONDS)
    assert done.returncode == 0
