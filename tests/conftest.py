"""Fixtures for all tests."""
import os
from collections.abc import Callable
from pathlib import Path

import pytest

pytest.register_assert_rewrite("harness", "dotnet_sdk")

from dotnet_sdk import LEAST_VERSION, Sdk, find_sdk  # noqa: E402

# No test may read or fill the user's cache. Those of the cache name a folder of their own.
os.environ["MEMPROVE_NO_CACHE"] = "1"


@pytest.fixture(scope="session")
def sdk() -> Sdk:
    found = find_sdk()
    if not found:
        pytest.skip(f"needs the .NET {LEAST_VERSION} SDK; tools/install-dotnet installs it with "
                    "micromamba")
    return found


@pytest.fixture
def write(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> Callable[[str, str], Path]:
    """Moves into an empty folder, and gives a function that writes a file there."""
    monkeypatch.chdir(tmp_path)

    def write_file(name: str, contents: str) -> Path:
        path = Path(name)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(contents, encoding="utf-8")
        return path

    return write_file
