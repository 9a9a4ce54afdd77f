"""Release 0.1.0 made released/baseline.json from SOURCE, as Shelf.dll, with `--format json`. It
knew lambdas and iterators by the compiler's names.
"""
from pathlib import Path

from csharp import compile_csharp
from harness import run

BASELINE = Path(__file__).parent / "released/baseline.json"
SOURCE = """
public static class Shelf {
    public static int Pick(int i) { System.Func<int, int> f = k => (new int[2])[k]; return f(i); }
    public static System.Collections.IEnumerable All(int i) { yield return (new int[2])[i]; }
#if MORE
    public static int Picky(int i) { System.Func<int, int> f = k => (new int[3])[k]; return f(i); }
#endif
}
"""


def test_the_released_baseline_accepts_its_findings_and_no_others(write):
    source = write("Shelf.cs", SOURCE)
    assert run("--baseline", BASELINE, compile_csharp(Path("Shelf.dll"), source)).returncode == 0
    done = run("--baseline", BASELINE, compile_csharp(Path("Shelf.dll"), "-define:MORE", source))
    assert done.returncode == 1 and done.stdout.count("error:") == 1
    assert "Shelf.Picky (lambda)" in done.stdout
