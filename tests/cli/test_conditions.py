"""What a proof needs from unseen code, and how much of the program was examined."""
from collections.abc import Callable
from pathlib import Path

from harness import run, verify

Write = Callable[[str, str], Path]

CALLS_OUT = "void log_write(int level);\nint main(void) { log_write(1); return 0; }\n"
PARTLY_USED = """int unused(int n) { return n + 1; }
static int used(int n)
{
    if (n > 5)
        return unused(n);
    return n;
}
int main(void) { return used(2); }
"""


def test_condition_is_on_the_closing_line_and_in_the_json(write: Write) -> None:
    write("a.c", CALLS_OUT)
    report = verify("a.c")
    assert report["verdict"] == "safe"
    assert report["conditions"] == ["`log_write` keeps to its prototype"]
    assert report["entries"][0]["conditions"] == report["conditions"]
    closing = run("a.c").stdout.splitlines()[-1]
    assert closing.startswith("safe if `log_write` keeps to its prototype: ")


def test_strict_refuses_only_a_proof_with_conditions(write: Write) -> None:
    write("a.c", CALLS_OUT)
    write("b.c", PARTLY_USED)
    report = verify("--strict", "a.c")
    assert report["verdict"] == "unknown" and "`log_write`" in report["reason"]
    report = verify("--strict", "b.c")
    assert (report["verdict"], report["conditions"]) == ("safe", [])


def test_many_conditions_are_listed_above_the_closing_line(write: Write) -> None:
    calls = "".join(f"void f{i}(void); f{i}(); " for i in range(5))
    write("a.c", f"int main(void) {{ {calls} }}")
    lines = run("a.c").stdout.splitlines()
    assert "2 more" in lines[-1] and "  - `f4` keeps to its prototype" in lines


def test_coverage_in_json_text_and_lcov(write: Write) -> None:
    write("a.c", PARTLY_USED)
    report = verify("--coverage", "a.info", "a.c")
    assert report["coverage"] == {"functions": 3, "examined": 2, "not_examined": ["unused"]}
    assert report["entries"][0]["coverage"] == report["coverage"]
    assert "coverage: 2 of 3 functions examined; not reached: unused\n" in run("a.c").stdout
    records = Path("a.info").read_text().splitlines()
    assert {"SF:a.c", "FN:1,unused", "FNDA:0,unused", "FNDA:1,used", "DA:4,1", "DA:5,0", "DA:6,1",
            "FNH:2"} <= set(records)
    assert records[-1] == "end_of_record"


def test_coverage_of_shards_adds_up(write: Write) -> None:
    write("a.c", "static int dead(void) { return 0; }\nint first(void) { return 1; }\n"
                 "int second(int n) { int off = 0; return off ? dead() : n; }\n")
    whole = verify("--coverage", "whole.info", "a.c")
    assert whole["coverage"] == {"functions": 3, "examined": 2, "not_examined": ["dead"]}
    assert [entry["coverage"]["functions"] for entry in whole["entries"]] == [1, 2]
    for shard in (1, 2):
        run("--format", "json", "--shard", f"{shard}/2", "-o", f"{shard}.json", "a.c")
    merged = verify("--merge", "--coverage", "merged.info", "1.json", "2.json")
    assert merged["coverage"] == whole["coverage"]
    assert Path("merged.info").read_text() == Path("whole.info").read_text()
