"""What reports say about entries without a caller. Their verdicts are in programs/libraries."""
from harness import ROOT, Report, verify

FOLDER = ROOT / "tests/programs/libraries"


def only_finding(report: Report) -> Report:
    found: list[Report] = [f for f in report["findings"] if f["confirmed"]]
    assert len(found) == 1
    return found[0]


def notes(finding: Report, prefix: str) -> list[str]:
    return [step["text"].removeprefix(prefix) for step in finding["trace"]
            if step["text"].startswith(prefix)]


def test_a_finding_shows_its_call_sequence() -> None:
    finding = only_finding(verify("--entry", "stack_drop_bottom", "--full-trace",
                                  FOLDER / "full_array.c", "--", "-DBUG"))
    calls = [call.partition("(")[0] for call in notes(finding, "the caller calls ")]
    assert (calls[0], calls[-1]) == ("stack_new", "stack_drop_bottom")
    assert set(calls[1:-1]) == {"stack_push"} and len(calls) >= 6
    assert f"stack_new, stack_push ({len(calls) - 2} times), stack_drop" in finding["message"]


def test_an_error_on_the_way_to_the_entry_is_not_the_entrys() -> None:
    report = verify("--entry", "stack_free", FOLDER / "full_array.c", "--", "-DBUG")
    assert (report["verdict"], report["findings"]) == ("safe", [])


def test_the_trace_names_the_aliased_argument() -> None:
    finding = only_finding(verify("--aliased-arguments", FOLDER / "argument_aliases_member.c"))
    assert notes(finding, "text == ") == ["label->text"]


def test_the_trace_names_the_null_argument() -> None:
    finding = only_finding(verify("--null-arguments", FOLDER / "null_is_a_precondition.c"))
    assert notes(finding, "point == ") == ["NULL"]


def test_an_error_in_a_state_never_built_stays_as_a_warning() -> None:
    report = verify("--entry", "vector_copy", FOLDER / "state_never_built.c")
    assert [(f["kind"], f["confirmed"]) for f in report["findings"]] == [("out-of-bounds", False)]
