"""What a proof about instances says that it needs, and how far an entry's program grows."""
import json
import re
from pathlib import Path

import pytest
from csharp import compile_csharp
from harness import run, verdicts, verify

CLASSES = """
public sealed class Sharer {
    readonly int[] order;
    public Sharer(int[] given) {
        if (given.Length != 1 || given[0] != 0) throw new System.ArgumentException();
        order = given;
    }
    public int Get() { return order[order[0]]; }
}
public sealed class Caller {
    readonly int[] cells = new int[1];
    int at;
    public void Visit(System.Action action) { at = 1; action(); at = 0; }
    public int Get() { return cells[at]; }
}
public sealed class Breaker {
    readonly int[] cells = new int[1];
    int at;
    public void Clear(int[] other) { at = 1; other[0] = 0; at = 0; }
    public int Get() { return cells[at]; }
}
public sealed unsafe class Scribbler {
    readonly int[] cells = new int[1];
    int at;
    public void Poke(int n) { fixed (int* p = cells) p[n] = 0; }
    public int Get() { return cells[at]; }
}
public sealed class Lender {
    static readonly int[] order = new int[1];
    public static int[] Order() { return order; }
    public static int Get() { return order[order[0]]; }
}
public sealed class Leaker {
    static int[] last;
    readonly int[] order = new int[1];
    public Leaker() { last = order; }
    public static void Spoil() { last[0] = 1; }
    public int Get() { return order[order[0]]; }
}
public static class Tables {
    static readonly int[] kept = new int[1], changed = new int[1];
    static readonly System.Collections.Generic.List<int> grown =
        new System.Collections.Generic.List<int>();
    static void Mark(int[] table) { table[0]++; }
    public static void Change() { var table = changed; Mark(table); grown.Add(0); }
    public static int Kept() { return kept[kept[0]]; }
    public static int First() { return changed[0]; }
    public static int Changed() { return changed[changed[0]]; }
    public static int Grown() { return kept[grown.Count]; }
}
public sealed class Open {
    internal string name = "";
    public int Get() { return name.Length; }
}
static class Renamer { static void Rename(Open open) { open.name = "new"; } }
public static class Entries {
    public static int Unreached(int n) { return (n & 1) == 2 ? Large.All(0) : Small.All(n & 1); }
    public static int Faulty(int n) { return (n & 1) == 2 ? Large.All(0) : Small.All(n & 3); }
}
public static class Barred {
    static Barred() { throw new System.FormatException(); }
    static int Twice(int n) { return 2 * n; }
    public static int Get(int n) { return Twice(n); }
}
public sealed class Fuse {
    readonly string name;
    int length;
    public Fuse(int n) { if (n < 0) throw new System.ArgumentException(); name = ""; }
    ~Fuse() { length = name.Length; }
}
public sealed class Spared {
    string name = "";
    int length;
    public void Dispose() { name = null; System.GC.SuppressFinalize(this); }
    ~Spared() { length = name.Length; }
}
public sealed class Leaky {
    System.IntPtr block = System.Runtime.InteropServices.Marshal.AllocHGlobal(1);
    ~Leaky() { }
}
public sealed class Closed {
    string name = "";
    public void Rename() { name = "new"; }
    public int Get() { return name.Length; }
}
"""
DISPOSABLE = """
public sealed class Printer {
    string paper = "";
    public void Dispose() { paper = null; }
    public int Print(string text) { return Small.All(0) + paper.Length; }
}
"""


def many_methods(name: str, count: int, last: str) -> str:
    """A class whose method All calls this many others."""
    methods = "".join(f"static void Step{i}() {{ }}" for i in range(count))
    calls = "".join(f"Step{i}();" for i in range(count))
    return (f"static class {name} {{ {methods} static int Last(int n) {{ return {last}; }}"
            f"public static int All(int n) {{ {calls} return Last(n); }} }}")


@pytest.fixture(scope="module")
def assembly(tmp_path_factory: pytest.TempPathFactory) -> Path:
    source = tmp_path_factory.mktemp("clients") / "Clients.cs"
    source.write_text(CLASSES + many_methods("Large", 1400, "0")
                      + many_methods("Small", 320, "(new int[2])[n]") + DISPOSABLE)
    return compile_csharp(source.with_suffix(".dll"), source)


@pytest.mark.parametrize("name, words", [
    ("Sharer", "do not change the Int32[] that `new Sharer` shares"),
    ("Caller", "`System.Action.Invoke` neither throws nor uses the instance"),
    ("Breaker", "after a fault in an earlier call"),
    ("Lender", "`Lender.order` is as its initialiser left it")])
def test_a_proof_names_what_the_client_does_not_cover(assembly: Path, name: str, words: str):
    entry, = verify(assembly, "--entry", f"{name}.Get")["entries"]
    assert entry["verdict"] == "safe" and [words in c for c in entry["conditions"]] == [True]


def test_no_condition_stands_for_the_code_of_the_assembly(assembly: Path):
    names = {"Open.Get": "safe", "Closed.Get": "safe", "Scribbler.Get": "unknown"}
    report = verify(assembly, *(f"--entry={name}" for name in names))
    assert verdicts(report) == names and not report["conditions"]


def test_what_earlier_calls_leave_behind_is_proved_or_in_doubt(tmp_path: Path):
    older = compile_csharp(tmp_path / "Older.dll", Path(__file__).parent / "support/Older.cs")
    done = run("--format", "json", "--verbose", "--entry", "Get", older)
    found = verdicts(json.loads(done.stdout))
    sound = {name for name in found if "Faulty" not in name}
    assert len(sound) == 4 and len(found) == 18
    proved = set(re.findall(r"(\S+): the modular proof.*: holds", done.stderr))
    # That one is left to the entry of its initialiser, but the searches find its fault.
    assert proved == sound | {"InitialiserFaulty.Get"}
    # Only the caller makes a default of that struct, and a condition says so.
    assert {name for name in found if found[name] == "safe"} == sound | {"DefaultFaulty.Get"}


def test_no_proof_takes_the_work_of_the_assembly_for_the_callers(tmp_path: Path):
    gaps = compile_csharp(tmp_path / "Gaps.dll", Path(__file__).parent / "support/Gaps.cs")
    found = verdicts(verify(gaps, "--entry", "Get"))
    assert len(found) > 30
    assert {name for name in found if found[name] == "safe"} == {
        name for name in found if "Faulty" not in name}


def test_the_modular_proof_finds_the_invariants_of_classes(tmp_path: Path):
    bounds = compile_csharp(tmp_path / "Bounds.dll", Path(__file__).parent / "support/Bounds.cs")
    # Only the modular proof counts here, and this search gives up soonest.
    done = run("--verbose", "--search", "pooled", "--entry", "Get", bounds)
    outcomes = dict(re.findall(r"(\S+): the modular proof[^:]*: (.*)", done.stderr))
    assert len(outcomes) > 20
    assert {name for name in outcomes if outcomes[name] == "holds"} == {
        name for name in outcomes if "Faulty" not in name}


def test_an_initialiser_that_is_not_proved_has_a_verdict_of_its_own(tmp_path: Path):
    source = tmp_path / "Late.cs"
    source.write_text("""public static class Late {
        static readonly string first = System.Environment.GetCommandLineArgs()[0];
        public static bool Get() { return first == null; } }""")
    report = verify(compile_csharp(source.with_suffix(".dll"), source))
    assert verdicts(report) == {"Late..cctor": "unknown", "Late.Get": "safe"}
    assert report["verdict"] == "unknown"
    assert any("Late..cctor" in condition for condition in report["conditions"])


def test_coverage_counts_what_the_modular_proof_has_examined(assembly: Path):
    """The searches end at the initialiser that throws."""
    entry, = verify(assembly, "--entry", "Barred.Get")["entries"]
    assert entry["verdict"] == "safe" and "type-safe methods" in entry["conditions"][0]
    assert entry["coverage"] == {"functions": 3, "examined": 3, "not_examined": []}


def test_a_finaliser_meets_half_built_objects_and_has_to_free_their_memory(assembly: Path):
    report = verify(assembly, "--entry", "Finalize")
    assert verdicts(report) == {"Fuse.Finalize": "unsafe", "Spared.Finalize": "unknown",
                                "Leaky.Finalize": "unsafe"}


def test_what_static_fields_lead_to_may_have_changed(assembly: Path):
    names = {"Tables.Kept": "safe", "Tables.First": "safe", "Tables.Changed": "unknown",
             "Tables.Grown": "unknown", "Leaker.Get": "unknown"}
    report = verify(assembly, *(f"--entry={name}" for name in names))
    assert verdicts(report) == names and not report["conditions"]


def test_a_large_program_is_first_searched_with_plain_objects(assembly: Path):
    done = run("--verbose", "--timeout", 60, "--entry", "Printer.Print", assembly)
    assert "new Printer, Printer.Dispose, Printer.Print" in done.stdout
    assert "with plain objects" in done.stderr and "with fresh objects" not in done.stderr


def test_the_limit_on_methods_counts_those_that_are_reached(assembly: Path):
    names = {"Entries.Unreached": "safe", "Entries.Faulty": "unsafe"}
    report = verify(assembly, "--timeout", 60, *(f"--entry={name}" for name in names))
    assert verdicts(report) == names
