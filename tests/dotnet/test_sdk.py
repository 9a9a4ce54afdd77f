"""What only the .NET SDK makes: Roslyn's names, embedded PDBs, and builds by MSBuild."""
import os
import subprocess
from pathlib import Path

import pytest
from dotnet_sdk import Sdk
from harness import BUILD, MEMPROVE, ROOT, Report, refusal, run, verify

SOURCE = """\
using System;
using System.Collections.Generic;
public sealed class Shelf(int place) {
    readonly int[] books = new int[4];
    public int Book() => books[place];
    public static int Lambda(int[] items, int at) {
        Func<int, int> pick = step => items[at + step];
        return pick(1);
    }
    public static int Local(ReadOnlySpan<byte> data, int[] items) {
        return data.Length == 3 ? Pick(1) : 0;
        int Pick(int step) => items[step];
    }
    public static IEnumerable<int> Iterator(int[] items, int at) { yield return items[at]; }
}
"""


@pytest.fixture(scope="module")
def embedded(sdk: Sdk, tmp_path_factory: pytest.TempPathFactory) -> Path:
    source = tmp_path_factory.mktemp("embedded") / "Shelf.cs"
    source.write_text(SOURCE)
    return sdk.compile(source.with_suffix(".dll"), "-debug:embedded", source)


def finding_in(report: Report, entry: str) -> Report:
    found, = (f for f in report["findings"] if f["entry"] == entry and f["confirmed"])
    return found


def test_an_embedded_pdb_gives_lines_and_reports_use_the_names_of_the_source(embedded: Path):
    assert not embedded.with_suffix(".pdb").exists()
    report = verify(embedded)
    for entry, function, line, words in [
            ("Book", "Shelf.Book", 5, "this.place is outside the bounds of this.books"),
            ("Lambda", "Shelf.Lambda (lambda)", 7, "at + step is outside the bounds of items"),
            ("Local", "Shelf.Local.Pick", 12, "step is outside the bounds of items"),
            ("Iterator", "Shelf.Iterator", 14, "at is outside the bounds of items")]:
        found = finding_in(report, f"Shelf.{entry}")
        assert (Path(found["file"]).name, found["line"]) == ("Shelf.cs", line)
        assert found["function"] == function and f"the index {words}" in found["message"]
    inputs = {i["name"]: i["value"] for i in finding_in(report, "Shelf.Local")["inputs"]}
    assert int(inputs["data.Length"]) == 3 and int(inputs["items.Length"]) < 2
    assert "__" not in run("--full-trace", embedded).stdout


@pytest.mark.parametrize("offset, junk", [(0, b"X"), (4, b"\xff\xff\xff\x7f"), (8, b"\xff" * 8)])
def test_a_damaged_embedded_pdb_is_refused(embedded: Path, tmp_path: Path, offset, junk):
    image = bytearray(embedded.read_bytes())
    start = image.index(b"MPDB") + offset
    image[start:start + len(junk)] = junk
    (tmp_path / "Shelf.dll").write_bytes(image)
    assert "its embedded PDB is damaged" in refusal(tmp_path / "Shelf.dll")


@pytest.mark.plain_build
def test_dotnet_build_fails_at_the_line_of_a_finding(sdk: Sdk, write, tmp_path: Path):
    subprocess.run(["cmake", "--install", BUILD, "--prefix", tmp_path, "--component", "msbuild"],
                   check=True, capture_output=True)
    (tmp_path / "bin").mkdir()
    (tmp_path / "bin/memprove").symlink_to(MEMPROVE)
    write("nuget.config",
          "<configuration><packageSources><clear /></packageSources></configuration>")
    write("my $app/Shelf.cs", SOURCE)
    project = write("my $app/Shelf.csproj", f"""\
<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <TargetFramework>{sdk.framework}</TargetFramework>
    <RunAnalyzers>false</RunAnalyzers>
    <MemproveOptions>--entry Lambda --dot `pictures`</MemproveOptions>
  </PropertyGroup>
  <Import Project="../share/memprove/msbuild/Memprove.targets" />
</Project>
""")
    done = sdk.run("build", project, "--disable-build-servers", DOTNET_CLI_HOME=str(tmp_path))
    assert done.returncode == 1, done.stdout
    assert "Shelf.cs(7,39): error MEMPROVE: IndexOutOfRangeException" in done.stdout
    assert (project.parent / "`pictures`").is_dir()


@pytest.mark.parametrize("fail_on, method, status, words", [
    ("unsafe", "Shelf..ctor", 0, "safe"), ("never", "Lambda", 10, "(7,39): warning MEMPROVE"),
    ("never", "Missing", 1, "error MEMPROVE"), ("often", "Lambda", 1, "MemproveFailOn must be")])
def test_what_fails_a_build(embedded: Path, fail_on, method, status, words):
    done = subprocess.run([ROOT / "integrations/msbuild/verify.sh"], capture_output=True, text=True,
                          env=os.environ | {"MEMPROVE": str(MEMPROVE), "MEMPROVE_FAIL_ON": fail_on,
                                            "MEMPROVE_OPTIONS": f"--entry {method}",
                                            "MEMPROVE_ASSEMBLY": str(embedded)})
    assert done.returncode == status and words in done.stdout, done.stdout
