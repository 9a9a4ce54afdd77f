"""What reports say about entries without a caller. Their verdicts are in programs/libraries."""
import pytest
from harness import ROOT, Report, run, verify

FOLDER = ROOT / "tests/programs/libraries"


def only_finding(report: Report) -> Report:
    found: list[Report] = [f for f in report["findings"] if f["confirmed"]]
    assert len(found) == 1
    return found[0]


def notes(finding: Report, prefix: str) -> list[str]:
    return [step["text"].removeprefix(prefix) for step in finding["trace"]
            if step["text"].startswith(prefix)]


@pytest.mark.plain_build
def test_a_finding_shows_its_call_sequence() -> None:
    finding = only_finding(verify("--entry", "stack_drop_bottom", "--full-trace", "--timeout=20",
                                  FOLDER / "full_array.c", "--", "-DBUG"))
    calls = [call.partition("(")[0] for call in notes(finding, "the caller calls ")]
    assert (calls[0], calls[-1]) == ("stack_new", "stack_drop_bottom")
    assert set(calls[1:-1]) == {"stack_push"} and len(calls) >= 6
    assert f"stack_new, stack_push ({len(calls) - 2} times), stack_drop" in finding["message"]


def test_an_error_on_the_way_to_the_entry_is_not_the_entrys() -> None:
    report = verify("--entry", "stack_free", "--timeout", "10",
                    FOLDER / "full_array.c", "--", "-DBUG")
    assert (report["verdict"], report["findings"]) == ("unknown", [])
    assert "full_array.c:27: no sequence of calls is proved" in report["reason"]


def test_the_trace_names_the_aliased_argument() -> None:
    finding = only_finding(verify("--aliased-arguments", FOLDER / "argument_aliases_member.c"))
    assert notes(finding, "text == ") == ["label->text"]


def test_the_trace_names_the_null_argument() -> None:
    finding = only_finding(verify("--null-arguments", "--entry=point_sum",
                                  FOLDER / "null_is_a_precondition.c"))
    assert notes(finding, "point == ") == ["NULL"]


def test_the_entries_of_a_family_share_one_proof() -> None:
    report = verify(FOLDER / "full_array.c")
    steps = {e["name"]: e["stats"]["abstract_steps"] for e in report["entries"]}
    assert report["verdict"] == "safe"
    assert sum(steps[name] > 0 for name in ("stack_push", "stack_drop_bottom", "stack_free")) == 1


def test_the_texts_of_the_projects_tests_are_samples_for_the_search(write):
    write("door.h", "int door_knock(const char *words);\n")
    write("door.c", '#include "door.h"\nint door_knock(const char *words) { return *words; }\n')
    write("tests/knock.c", """#include "../door.h"
        #include <stdio.h>
        static void expect_open(const char *words) { if (!door_knock(words)) puts("is shut"); }
        int main(void) { expect_open("open sesame"); }""")
    lines = run("--dump-ir", "door.c").stdout.splitlines()
    assert [line for line in lines if line.startswith("sample")] == ['sample "open sesame"']
