"""Entries, options, symbols, references, and files that are damaged."""
import random
from collections.abc import Callable
from pathlib import Path

import portable_pdb
import pytest
from csharp import compile_csharp
from harness import confirmed, refusal, run, verdicts, verify

Write = Callable[[str, str], Path]

SAMPLE = """
namespace Shop.Data {
    public class Shelf {
        public static int Pick(int i) { int[] numbers = new int[2]; return numbers[i]; }
        public int Count;
        public static int Size(Shelf shelf) { return shelf.Count; }
        public static int Size(string name) { return 0; }
        public static int Both(Shelf a, Shelf b) {
            a.Count = 0;
            b.Count = 1;
            return (new int[1])[a.Count];
        }
        static void Read(System.Collections.Generic.List<int> list) { }
        static void Read(int number) { }
        static int Hidden() { return (new int[0])[0]; }
    }
    class Internal { public static void Unseen() { } }
}
"""


@pytest.fixture(scope="session")
def built(tmp_path_factory: pytest.TempPathFactory) -> Path:
    source = tmp_path_factory.mktemp("sample") / "Sample.cs"
    source.write_text(SAMPLE)
    return compile_csharp(source.with_suffix(".dll"), "-debug", source)


@pytest.fixture
def sample(built: Path, tmp_path: Path) -> Path:
    """A copy without symbols."""
    (tmp_path / built.name).write_bytes(built.read_bytes())
    return tmp_path / built.name


def test_public_methods_are_the_entries(sample: Path) -> None:
    assert verdicts(verify(sample)) == {
        "Shop.Data.Shelf..ctor": "safe", "Shop.Data.Shelf.Pick": "unsafe",
        "Shop.Data.Shelf.Size(Shelf)": "safe", "Shop.Data.Shelf.Size(String)": "safe",
        "Shop.Data.Shelf.Both": "safe"}


@pytest.mark.parametrize("name, count", [("Hidden", 1), ("Shelf.Size", 2), ("Size(String)", 1),
                                         ("Shop.Data.Internal.Unseen", 1)])
def test_entry_names(sample: Path, name: str, count: int) -> None:
    assert len(verify(sample, "--entry", name)["entries"]) == count


@pytest.mark.parametrize("spelling", ["Read(List<Int32>)",
                                      "Read(System.Collections.Generic.List`1)"])
def test_an_entry_is_named_with_or_without_its_runtime(built: Path, spelling: str) -> None:
    assert len(verify(built, "--entry", spelling)["entries"]) == 1


def test_a_part_of_a_word_names_no_entry(sample: Path) -> None:
    assert "elf.Pick" in refusal(sample, "--entry", "elf.Pick")


def test_null_and_aliased_arguments(built: Path) -> None:
    assert confirmed(verify(built, "--entry", "Size", "--null-arguments")) == [("null-deref", 6)]
    assert confirmed(verify(built, "--entry", "Both", "--aliased-arguments")) == [
        ("out-of-bounds", 11)]


def test_without_symbols_the_place_is_an_offset(sample: Path) -> None:
    assert "Sample.dll!Shop.Data.Shelf.Pick+IL_000a: " in run(sample, "--entry", "Pick").stdout


def test_a_trace_has_only_the_branches_of_the_source(built: Path) -> None:
    finding, = verify(built, "--entry", "Both", "--aliased-arguments")["findings"]
    assert [step["text"] for step in finding["trace"]] == [finding["message"]]


def test_portable_pdb(sample: Path) -> None:
    portable_pdb.attach(sample)
    finding, = verify(sample, "--entry", "Pick")["findings"]
    assert (finding["file"], finding["line"], finding["column"]) == ("src/first.cs", 7, 9)
    assert "the index i is outside the bounds of numbers" in finding["message"]


def test_the_pdb_of_another_build_is_ignored(sample: Path) -> None:
    portable_pdb.attach(sample, bytes(16))
    assert confirmed(verify(sample, "--entry", "Pick")) == [("out-of-bounds", 0)]


@pytest.mark.plain_build
@pytest.mark.parametrize("core", ["netstandard", "System.Runtime"])
def test_other_core_libraries(write: Write, core: str) -> None:
    reference = compile_csharp(Path(f"{core}.dll"), "-nostdlib", "-noconfig",
                               "-runtimemetadataversion:v4.0.30319",
                               *Path(__file__).parents[2].glob("models/dotnet/*.cs"))
    source = write("Word.cs", "public class Word { public static int Size(object o) {\n"
                              "return ((string)o).Length; } }")
    assembly = compile_csharp(Path("Word.dll"), "-debug", "-nostdlib", "-noconfig",
                              f"-reference:{reference}", source)
    assert core.encode() in assembly.read_bytes() and b"mscorlib" not in assembly.read_bytes()
    assert confirmed(verify(assembly)) == [("invalid-cast", 2)]


def test_a_program_starts_at_main_and_calls_into_its_library(write: Write, built: Path) -> None:
    source = write("Main.cs", "public class Program { public static int Last;\n"
                              "static void Main(string[] words) { Shop.Data.Shelf.Pick(Last);\n"
                              "System.Console.WriteLine(words[0]); } }")
    program = compile_csharp(Path("Main.exe"), "-debug", f"-reference:{built}", source)
    report = verify(program, built)
    assert (verdicts(report), confirmed(report)) == ({"Program.Main": "unsafe"},
                                                     [("out-of-bounds", 3)])
    assert any("Shelf.Pick, which has no model" in line for line in verify(program)["conditions"])


def test_truncated_files_are_refused(sample: Path) -> None:
    whole = sample.read_bytes()
    for size in (0, 1, 100, 300, 600, len(whole) // 2, len(whole) - 1):
        sample.write_bytes(whole[:size])
        assert f"cannot read {sample}: " in refusal(sample)


def test_damaged_symbols_are_refused(built: Path, sample: Path) -> None:
    symbols = portable_pdb.attach(sample)
    symbols.write_bytes(symbols.read_bytes()[:-9])
    assert "in its PDB" in refusal(sample)
    Path(f"{sample}.mdb").write_bytes(Path(f"{built}.mdb").read_bytes()[:-9])
    assert "in its MDB" in refusal(sample)


def test_damaged_files_are_refused_or_lowered(sample: Path) -> None:
    whole, chooser, statuses = sample.read_bytes(), random.Random(1), set()
    for _ in range(40):
        damaged = bytearray(whole)
        for _ in range(3):
            damaged[chooser.randrange(512, whole.index(b"Shelf"))] = chooser.randrange(256)
        sample.write_bytes(damaged)
        statuses.add(run(sample, "--dump-ir").returncode)
    assert statuses == {0, 3}
