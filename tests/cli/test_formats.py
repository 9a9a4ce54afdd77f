"""The text, JSON and SARIF reports."""
import json
import os
import pty
import subprocess
from pathlib import Path

import pytest
from harness import MEMPROVE, confirmed, run, verify
from samples import DOUBLE_FREE, EXAMPLES, LIBRARY, SAFE


def on_terminal(*words, **variables):
    ours, theirs = pty.openpty()
    settings = {name: value for name, value in os.environ.items() if name != "NO_COLOR"}
    process = subprocess.Popen([MEMPROVE, *words], stdout=theirs, stderr=theirs,
                               env={**settings, "TERM": "xterm", **variables})
    os.close(theirs)
    output = b""
    with process, open(ours, "rb", buffering=0) as screen:
        try:
            while chunk := screen.read(4096):
                output += chunk
        except OSError:
            pass
    return output.decode()


def test_text_reads_like_a_compiler(write):
    done = run(write("a.c", DOUBLE_FREE))
    lines = done.stdout.splitlines()
    assert done.returncode == 1 and not done.stderr
    assert lines[0].startswith("a.c:5:5: error: ") and lines[0].endswith(" [double-free]")
    assert lines[1:3] == ["    5 |     free(block);", "      |     ^"]
    for part in ("in release at a.c:5", "called from main at a.c:12", "allocated in main at a.c:9",
                 "freed in main at a.c:11", "__VERIFIER_nondet_int = 42", "trace:"):
        assert part in done.stdout
    assert lines[-1] == "unsafe: 1 confirmed finding"


def test_colour_and_progress_only_on_a_terminal(write):
    write("a.c", LIBRARY)
    piped = run("a.c")
    assert "\033" not in piped.stdout + piped.stderr
    shown = on_terminal("a.c")
    assert "\033[1;31merror" in shown and "verifying [4/4]" in shown
    assert "\033[1;31m" not in on_terminal("a.c", NO_COLOR="1")


def test_json_has_the_promised_keys(write):
    report = verify(write("a.c", DOUBLE_FREE))
    (finding,) = report["findings"]
    assert report["reason"] is None and report["format_version"] == 1
    assert [(e["name"], e["verdict"]) for e in report["entries"]] == [("main", "unsafe")]
    assert [finding[key] for key in ("kind", "entry", "file", "line", "column", "function")] == \
        ["double-free", "main", "a.c", 5, 5, "release"]
    assert [(f["function"], f["line"]) for f in finding["stack"]] == [("release", 5), ("main", 12)]
    assert finding["allocated"][0]["line"] == 9 and finding["trace"][-1]["line"] == 5
    assert set(report["stats"]) == {"compile_seconds", "analysis_seconds"}


def test_output_replaces_the_file_and_leaves_nothing_else(write):
    write("report.json", "old")
    done = run(write("a.c", SAFE), "--format=json", "-o", "report.json")
    assert (done.returncode, done.stdout) == (0, "")
    assert json.loads(Path("report.json").read_text())["verdict"] == "safe"
    assert sorted(os.listdir()) == ["a.c", "report.json"]


def test_full_disk_is_reported(write):
    done = run(write("a.c", SAFE), "-o", "/dev/full")
    assert done.returncode == 3 and "No space left" in done.stderr


def test_the_same_input_gives_the_same_report():
    assert run(EXAMPLES / "remove_all.c").stdout == run(EXAMPLES / "remove_all.c").stdout


def test_source_cannot_steer_the_terminal(write):
    source = DOUBLE_FREE.replace("    free(block);\n}", "    free(block); /* \033[2J */\n}")
    output = run(write("a.c", source)).stdout
    assert "[2J" in output and "\033" not in output


ACCENTED = DOUBLE_FREE.replace("    free(block);\n}", "    free(block); /* déjà */\n}")


@pytest.mark.parametrize("contents", [
    ACCENTED.encode("utf-8-sig"), ACCENTED.replace("\n", "\r\n").encode(),
    ACCENTED.encode("latin-1"), ACCENTED.encode("utf-16"),
    ("\ufeff" + ACCENTED).encode("utf-16-be"),
], ids=["bom", "crlf", "latin-1", "utf-16-le", "utf-16-be"])
def test_encodings_change_nothing(write, contents):
    path = write("a.c", ACCENTED)
    clean_text, clean_findings = run(path).stdout, verify(path)["findings"]
    path.write_bytes(contents)
    assert "déjà" in clean_text
    assert (run(path).stdout, verify(path)["findings"]) == (clean_text, clean_findings)


@pytest.mark.parametrize("name, reported", [
    ("my folder/größe 1.c",) * 2, ("it's \"$x\" \\n.c",) * 2, (os.fsdecode(b"\xe9.c"), "é.c")])
def test_awkward_paths(write, name, reported):
    report = verify(write(name, DOUBLE_FREE))
    assert confirmed(report) == [("double-free", 5)] and report["findings"][0]["file"] == reported
    assert "    5 |     free(block);" in run(name).stdout


def sarif_run(*words, **settings):
    log = json.loads(run("--format=sarif", *words, **settings).stdout)
    assert log["version"] == "2.1.0"
    return log["runs"][0]


def test_sarif(write):
    write(".git/HEAD", "")
    write("my src/a.c", DOUBLE_FREE)
    log = sarif_run("a.c", cwd="my src")
    (result,) = log["results"]
    rule = log["tool"]["driver"]["rules"][result["ruleIndex"]]
    place = result["locations"][0]["physicalLocation"]
    steps = result["codeFlows"][0]["threadFlows"][0]["locations"]
    assert rule["id"] == result["ruleId"] == "double-free"
    assert "external/cwe/cwe-415" in rule["properties"]["tags"]
    assert place["artifactLocation"]["uri"] == "my%20src/a.c" and place["region"]["startLine"] == 5
    assert steps[-1]["location"]["physicalLocation"] == place

    write("my src/a.c", "\n\n" + DOUBLE_FREE)
    moved = sarif_run("my src/a.c")["results"][0]
    assert moved["partialFingerprints"] == result["partialFingerprints"]


def test_sarif_has_conditions_coverage_and_inputs(write):
    source = "void outside(void);\nvoid unused(void) {}\nint main(void) { outside(); }\n"
    log, report = sarif_run(write("a.c", source)), verify("a.c")
    (invocation,) = log["invocations"]
    notes = [note["message"]["text"] for note in invocation["toolExecutionNotifications"]]
    assert log["properties"] == {key: report[key] for key in ("verdict", "conditions", "coverage")}
    assert f"A proof holds only if {report['conditions'][0]}" in notes
    assert "Coverage: 1 of 2 functions examined" in notes
    (flow,) = sarif_run(write("a.c", DOUBLE_FREE))["results"][0]["codeFlows"]
    assert flow["message"]["text"] == "Inputs: __VERIFIER_nondet_int = 42"


def test_a_trace_names_each_file_once_from_the_source_root(write, tmp_path):
    source = write("deep/folder/a.c", DOUBLE_FREE).resolve()
    first, *rest = run(source, "--source-root", tmp_path / "deep").stdout.splitlines()
    trace = rest[rest.index("  trace:") + 1:]
    assert first.startswith(f"{source}:5:5") and str(tmp_path) not in "".join(rest)
    assert trace[0] == "    folder/a.c" and trace[1].startswith("        9  `malloc`")
    assert "a.c" not in "".join(trace[1:])


def test_an_address_is_in_hexadecimal(write):
    source = "#include <stdlib.h>\nint main(void) { free((void *)0x40001000); }\n"
    assert "(0x40001000)" in verify(write("a.c", source))["findings"][0]["message"]


def test_sarif_keeps_a_long_trace_within_the_limit(write):
    source = ("#include <stdlib.h>\nint main(void) { for (int i = 0; i < 700; i++) free(malloc(1));"
              "return *(volatile int *)0; }")
    (result,) = sarif_run(write("a.c", source), "--full-trace", "--malloc-never-fails")["results"]
    assert len(result["codeFlows"][0]["threadFlows"][0]["locations"]) == 1000
