"""Many entries: compile_commands.json, workers, shards, baselines and suppressions."""
import json
import os
import subprocess
from pathlib import Path

import pytest
from harness import confirmed, refusal, run, verdicts, verify
from samples import DOUBLE_FREE, LIBRARY, SAFE


def database(write, *commands):
    write("build/compile_commands.json",
          json.dumps([{"directory": os.path.abspath("build"), **command} for command in commands]))


def plain_commands(*names):
    return [{"file": f"../{name}", "arguments": ["cc", "-c", f"../{name}"]} for name in names]


def without_times(report):
    del report["stats"]
    for entry in report["entries"]:
        del entry["stats"]["analysis_seconds"]
    return report


def test_a_bug_that_two_entries_reach_is_reported_once(write):
    report = verify(write("a.c", LIBRARY))
    assert verdicts(report) == {"first": "unsafe", "second": "unsafe", "fine": "safe",
                                "loses": "unsafe"}
    assert confirmed(report) == [("double-free", 5), ("leak", 10)]
    assert report["findings"][0]["reached_from"] == ["first", "second"]


@pytest.mark.plain_build
def test_a_bug_that_a_sequence_also_reaches_is_reported_once(write):
    source = """#include <stdlib.h>
        struct box { int uses; };
        struct box *box_new(void) { return calloc(1, sizeof(struct box)); }
        static void count(struct box *box, char *label) { box->uses += label != 0; }
        void box_use(struct box *box, int is_long) {
            if (is_long) count(box, malloc(20));
            else count(box, malloc(2));
        }"""
    findings = verify(write("a.c", source), "--entry=box_use")["findings"]
    assert any("call sequence" in finding["message"] for finding in findings)
    assert len({(f["message"], f["line"]) for f in findings}) == len(findings)


def test_the_table_lists_every_entry(write):
    output = run(write("a.c", LIBRARY + 'void odd(void) { __asm__("stosb" ::: "memory"); }'))
    rows = {tuple(line.split()[:2]) for line in output.stdout.splitlines()}
    assert {("proved", "fine"), ("faulty", "first"), ("undecided", "odd")} <= rows
    assert "1 proved, 3 faulty, 1 undecided" in output.stdout


def test_both_forms_response_files_and_flags_of_gcc(write):
    write("my include/size.h", "#define SIZE 4\n")
    write("a.c", '#include "size.h"\nint a(void) { char x[SIZE] = ""; return x[INDEX]; }\n')
    write("b.c", '#include "size.h"\nint b(void) { char x[SIZE] = ""; return x[INDEX]; }\n')
    write("build/flags.rsp", '"-I../my include" -DINDEX=4')
    database(write,
             {"file": "../a.c", "command": "gcc -I'../my include' -D INDEX=3 -fconserve-stack -O2 "
                                           "-Werror -MD -MF a.d -o a.o -c ../a.c"},
             {"file": "../b.c", "arguments": ["gcc", "@flags.rsp", "-fipa-pta", "-c", "../b.c"]})
    assert verdicts(verify("-p", "build")) == {"a": "safe", "b": "unsafe"}
    assert verdicts(verify("-p", "build", "a.c")) == {"a": "safe"}
    assert sorted(os.listdir("build")) == ["compile_commands.json", "flags.rsp"]


def test_each_main_is_a_program(write):
    write("shared.c", "#include <stdlib.h>\nvoid release(void *p) { free(p); }\n")
    start = "#include <stdlib.h>\nvoid release(void *);\nint main(void) { void *p = malloc(1);"
    write("good.c", start + "release(p); }")
    write("bad.c", start + "release(p); release(p); }")
    database(write, *plain_commands("shared.c", "good.c", "bad.c"))
    report = verify("-p", "build")
    assert {e["program"]: e["verdict"] for e in report["entries"]} == \
        {"good.c": "safe", "bad.c": "unsafe"}


def test_a_broken_file_costs_only_itself(write):
    write("good.c", "int good(void) { return 1; }")
    write("broken.c", "int broken(void) { return x; }")
    database(write, *plain_commands("good.c", "broken.c", "absent.c"))
    report = verify("-p", "build")
    assert (report["verdict"], verdicts(report)) == ("unknown", {"good": "safe"})
    reasons = {Path(file["file"]).name: file["reason"] for file in report["skipped"]}
    assert set(reasons) == {"absent.c", "broken.c"} and "undeclared" in reasons["broken.c"]


def test_a_cmake_project(write):
    write("CMakeLists.txt", "cmake_minimum_required(VERSION 3.20)\nproject(p C)\n"
                            "add_library(l l.c)\nadd_executable(e e.c)\n")
    write("l.c", LIBRARY)
    write("e.c", SAFE)
    subprocess.run(["cmake", "-B", "build", "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON"], check=True)
    assert set(verdicts(verify("-p", "build"))) == {"first", "second", "fine", "loses", "main"}


@pytest.mark.parametrize("contents, cause", [
    ("{", "line 1"), ("{}", "not a list"), ("[]", "no file"), ('[{"file": "a.c"}]', "directory")])
def test_a_bad_database_is_refused(write, contents, cause):
    write("compile_commands.json", contents)
    assert cause in refusal("-p", ".")


def save_shards(count, *words):
    names = [f"{number}.json" for number in range(1, count + 1)]
    for number, name in enumerate(names, 1):
        assert run(*words, f"--shard={number}/{count}", "--format=json", "-o", name).returncode < 3
    return names


@pytest.mark.parametrize("count, inputs", [(2, ["a.c"]), (5, ["a.c"]), (3, ["-p", "build"])])
def test_shards_and_jobs_give_the_report_of_one_run(write, count, inputs):
    write("a.c", LIBRARY)
    write("b.c", DOUBLE_FREE)
    write("c.c", SAFE)
    database(write, *plain_commands("a.c", "b.c", "c.c"))
    whole = without_times(verify("-j1", *inputs))
    assert without_times(verify("-j4", *inputs)) == whole
    assert without_times(verify("--merge", *reversed(save_shards(count, *inputs)))) == whole


def test_merging_needs_each_shard_once(write):
    first, second = save_shards(2, write("a.c", LIBRARY))
    assert "shard 2 of 2 is missing" in refusal("--merge", first)
    assert "both shard 1" in refusal("--merge", first, first)
    write(second, Path(second).read_text().replace('"format_version": 1', '"format_version": 9'))
    assert "format version 9" in refusal("--merge", first, second)


def test_a_baseline_fails_only_on_new_findings(write):
    run(write("a.c", LIBRARY), "--format=json", "-o", "old.json")
    write("a.c", "/* moved */\n\n" + LIBRARY.replace("    free", "\tfree"))
    done = run("a.c", "--baseline=old.json")
    assert done.returncode == 0 and "0 new findings, 2 in the baseline" in done.stdout
    write("a.c", LIBRARY + "int fresh(void) { return *(volatile int *)0; }\n")
    done = run("a.c", "--baseline=old.json")
    assert done.returncode == 1 and done.stdout.count(": error: ") == 1
    assert "[null-deref]" in done.stdout


@pytest.mark.parametrize("line, status", [
    ("free(block); /* memprove: ignore double-free */", 0),
    ("// memprove: ignore leak, double-free\nfree(block);", 0),
    ("free(block); /* memprove: ignore leak */", 1),
    ('free(block); (void)"memprove: ignore double-free";', 1),
])
def test_a_comment_suppresses_one_finding(write, line, status):
    done = run(write("a.c", DOUBLE_FREE.replace("    free(block);\n}", line + "\n}")))
    assert done.returncode == status
    assert ("1 suppressed" in done.stdout) == (status == 0)


def test_the_functions_of_a_kernel_module_are_no_entries(write):
    for name, index in (("good", 3), ("bad", 4)):
        write(f"{name}.c", f"""int {name}_peek(const char *bytes, int at);
            static char bytes[4];
            int {name}_first(void) {{ return {name}_peek(bytes, {index}); }}
            int init_module(void) {{ return {name}_first(); }}""")
        write(f"{name}_core.c",
              f"int {name}_peek(const char *bytes, int at) {{ return bytes[at]; }}")
    write("alone.c", "int alone(void) { return 0; }")
    commands = plain_commands("good.c", "good_core.c", "bad.c", "bad_core.c", "alone.c")
    for command in commands:
        command["arguments"].append("-D__KERNEL__")
    database(write, *commands)
    report = verify("-p", "build")
    assert {(e["name"], e.get("module"), e["verdict"]) for e in report["entries"]} == {
        ("main", "good", "safe"), ("main", "bad", "unsafe"), ("main", "alone", "safe")}
