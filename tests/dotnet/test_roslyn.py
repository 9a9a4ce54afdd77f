"""Verifies roslyn/Today.cs, as Roslyn compiles it, with and without the runtime and its packages.

Its comments are read as in test_methods.py.
"""
import json
import os
import re
import shutil
from pathlib import Path

import pytest
from csharp import compile_csharp
from dotnet_sdk import Sdk
from harness import Report, refusal, run, verdicts, verify

SOURCE = Path(__file__).parent / "roslyn/Today.cs"


@pytest.fixture(scope="session")
def today(sdk: Sdk, tmp_path_factory: pytest.TempPathFactory) -> Path:
    """Its package lies beside it."""
    folder = tmp_path_factory.mktemp("roslyn")
    package = compile_csharp(folder / "Package.dll", SOURCE.with_name("Package.cs"))
    return sdk.compile(folder / "Today.dll", f"-r:{package}", SOURCE)


def installed_in(root: Path, **others: str) -> dict[str, str]:
    return os.environ | {"DOTNET_ROOT": str(root)} | others


def check_verdicts(report: Report) -> None:
    unknown = dict(re.findall(r" (\w+)\(.*// unknown:? ?(.*)", SOURCE.read_text()))
    for entry in report["entries"]:
        method = entry["name"].split(".")[-1]
        if method in unknown:
            assert entry["verdict"] == "unknown" and unknown[method] in entry["reason"], entry
        else:
            assert entry["verdict"] == ("unsafe" if method.endswith("Faulty") else "safe"), entry


def test_with_the_runtime(sdk: Sdk, today: Path) -> None:
    done = run("--format", "json", "--verbose", today, "--timeout", 60, env=installed_in(sdk.root))
    report = json.loads(done.stdout)
    assert not re.findall(r"\S+Faulty: the modular proof.*: holds", done.stderr)
    check_verdicts(report)
    conditions = {entry["name"]: entry["conditions"] for entry in report["entries"]}
    assert conditions["Boundary.Tested"] == []
    assert conditions["Boundary.Untested"] == [
        "code without a model yields no null that is used without a test"]
    lines = enumerate(SOURCE.read_text().split("\n"), 1)
    assert {(f["line"], f["kind"]) for f in report["findings"] if f["confirmed"]} == {
        (number, mark[1]) for number, line in lines if (mark := re.search(r"expect: (\S+)", line))}


@pytest.mark.plain_build
def test_without_the_runtime_only_its_code_is_in_doubt(today: Path, tmp_path: Path) -> None:
    report = verify(today, "--timeout", 60, env=installed_in(tmp_path))
    followed = [entry for entry in report["entries"]
                if entry["name"].startswith(("Followed.", "Waiting."))]
    assert [entry["name"] for entry in followed
            if entry["verdict"] != "unknown" and not entry["conditions"]] == [
        "Followed.Packaged", "Waiting..ctor"]
    check_verdicts({"entries": [entry for entry in report["entries"] if entry not in followed]})


def test_a_given_core_library_is_a_reference(sdk: Sdk, today: Path, tmp_path: Path) -> None:
    report = verify(today, sdk.runtime / "System.Private.CoreLib.dll", "--entry", "FoundFaulty",
                    "--entry", "Math", env=installed_in(tmp_path))
    assert verdicts(report) == {"Apis.FoundFaulty": "unsafe", "Followed.Math": "safe"}


def test_packages_come_from_deps_json(today: Path, tmp_path: Path) -> None:
    alone = shutil.copy(today, tmp_path)
    environment = installed_in(tmp_path, NUGET_PACKAGES=str(tmp_path / "nuget"))
    assert verify(alone, "--entry", "Packaged", env=environment)["verdict"] == "unknown"

    folder = tmp_path / "nuget/package/1.0.0/lib/net8.0"
    folder.mkdir(parents=True)
    shutil.copy(today.with_name("Package.dll"), folder)
    listing = tmp_path / "Today.deps.json"
    listing.write_text(json.dumps({
        "runtimeTarget": {"name": "any"},
        "targets": {"any": {"Package/1.0.0": {"runtime": {"lib/net8.0/Package.dll": {}}}}},
        "libraries": {"Package/1.0.0": {"type": "package", "path": "package/1.0.0"}}}))
    assert verify(alone, "--entry", "Packaged", env=environment)["verdict"] == "safe"

    (folder / "Package.dll").write_text("damaged")
    assert f"cannot read {folder}/Package.dll: " in refusal(alone, env=environment)
    listing.write_text("{")
    assert str(listing) in refusal(alone, env=environment)
