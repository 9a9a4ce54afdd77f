"""memprove.yml."""
import os

import pytest
from builds import USES_HELPER, describe, helper
from harness import refusal, run, verdicts, verify

FAULTY = "int NAME(void) { char b[4]; int i = 4; b[i] = 1; return 0; }\n"
LOGS = '#include "log.h"\nint main(void) { log_write("up"); }\n'


def faulty(name):
    return FAULTY.replace("NAME", name)


def test_it_is_found_from_a_subfolder_but_not_above_the_checkout(write):
    write("memprove.yml", "nonsense: 1\n")
    write("repo/.git/HEAD", "")
    write("repo/src/deep/a.c", helper(1) + faulty("dump"))
    os.chdir("repo/src/deep")
    assert verify("a.c")["verdict"] == "unsafe"
    write("../../memprove.yml", "version: 1\nexclude: [dump]\n")
    report = verify("a.c")
    assert verdicts(report) == {"helper": "safe"}
    assert any("`dump` is excluded" in line for line in report["assumptions"])
    assert verify("a.c", "--entry=dump")["verdict"] == "unsafe"
    assert verify("a.c", "--source-root=..")["verdict"] == "unsafe"
    assert verdicts(verify("a.c", "--config", write("other.yml", "exclude: helper"))) == \
        {"dump": "unsafe"}
    assert "absent.yml: No such file" in refusal("a.c", "--config=absent.yml")


@pytest.mark.parametrize("exclusion", [
    "[tests/, debug_*]", "{files: ['**/bad.c'], entries: [debug_dump]}", "['b*.c', debug_dump]"])
def test_exclude_leaves_out_files_and_entries(write, exclusion):
    write("lib.c", helper(1) + faulty("debug_dump"))
    write("tests/unit/bad.c", faulty("main"))
    write("memprove.yml", f"version: 1\nexclude: {exclusion}\n")
    describe("cc -c lib.c", "cc -c tests/unit/bad.c")
    report = verify("-p", ".")
    assert (verdicts(report), report["conditions"]) == ({"helper": "safe"}, [])
    assert any("tests/unit/bad.c is excluded" in line for line in report["assumptions"])


def test_excluded_code_is_no_silent_hole(write):
    write("main.c", "int vendor(void);\nint main(void) { vendor(); }\n")
    write("vendor/v.c", faulty("vendor"))
    describe("cc -c main.c", "cc -c vendor/v.c")
    write("memprove.yml", "exclude: [vendor/]\n")
    assert "`vendor/v.c`, which is excluded, is memory safe" in verify("-p", ".")["conditions"]
    write("memprove.yml", "exclude: [vendor/]\ntrust: [vendor/]\n")
    assert verify("-p", ".", "--strict")["verdict"] == "safe"
    write("memprove.yml", "exclude: {entries: [vendor]}\n")
    assert verify("-p", ".")["verdict"] == "unsafe"


@pytest.mark.parametrize("trusted, verdict", [
    ("[log_write]", "safe"), ("{functions: ['log_*']}", "safe"), ("[log.h]", "safe"),
    ("[log]", "unknown")])
def test_trust_accepts_a_condition(write, trusted, verdict):
    write("log.h", "void log_write(const char *);\n")
    write("memprove.yml", f"version: 1\ntrust: {trusted}\n")
    report = verify(write("a.c", LOGS), "--strict")
    assert report["verdict"] == verdict and bool(report["conditions"]) == (verdict == "unknown")
    assert any("`log_write`" in line and "trusted" in line for line in report["assumptions"]) == \
        (verdict == "safe")


@pytest.mark.parametrize("inputs", [["lib.c"], ["-p", "."]])
def test_api_names_the_entries_of_a_library(write, inputs):
    write("include/lib.h", """#include "../inner.h"
        #define DECLARE(name) int lib_##name(void)
        typedef int getter(void);
        /* inner() is not public */
        DECLARE(made);
        getter typed;
        int (helper)(void);
        #ifdef NEVER
        int hidden(void);
        #endif""")
    write("inner.h", "int inner(void);\n")
    write("lib.c", helper(1) + faulty("inner") + faulty("hidden") +
          "int lib_made(void) { return 0; }\nint typed(void) { return 0; }\n")
    write("main.c", USES_HELPER)
    describe("cc -c lib.c", "cc -c main.c")
    write("memprove.yml", "version: 1\napi: [include/*.h]\n")
    called = {entry["name"] for entry in verify(*inputs)["entries"] if entry["public"]}
    assert called - {"main"} == {"helper", "lib_made", "typed"}


@pytest.mark.parametrize("contents, message", [
    ("version: 1\n\nexclud: [a]", ":3: unknown key 'exclud'; did you mean 'exclude'?"),
    ("exclude:\n  file: [a]", ":2: unknown key 'file'; did you mean 'files'?"),
    ("devices:\n- start: 1\n  sise: 2", ":3: unknown key 'sise'; did you mean 'size'?"),
    ("api: [inclde/a.h]", ":1: there is no 'inclde/a.h'; did you mean 'include/a.h'?"),
    ("version: 2\nnovel: 1", ":1: this memprove reads version 1, not '2'"),
    ("contracts: {f: x}", ":1: expected lines of the form 'data: length elements'"),
    ("trust: [a]\ntrust: [b]", ":2: 'trust' is given twice"),
    ("trust: a, b", ":1: write a list as [a, b]"),
    ("trust: [[a]]", ":1: expected a name"),
    ("trust: &x [*x]", ":1: expected a name"),
    ("exclude:\n\t- a", ":2: not YAML"),
    ("exclude:\n- *.c", "needs quotes"),
    ("- a", ":1: expected lines of the form"),
    ("version: 1\n---\ntrust: [a]", ":3: a second document"),
    ("devices: [0x20-0x10]", ":1: the range ends before it starts"),
    ("devices: [{start: 0x1g, size: 1}]", ":1: '0x1g' is not a number"),
    ("devices: [{start: 0x10}]", ":1: a device needs"),
    ("devices: [0x10]", ":1: '0x10' is not a range"),
])
def test_a_mistake_is_refused_with_its_line(write, contents, message):
    write("include/a.h", "")
    write("memprove.yml", contents)
    said = refusal("a.c")
    assert "memprove.yml:" in said and message in said


def test_a_path_that_selects_nothing_is_a_warning(write):
    write("tests/a.c", helper(1))
    write("memprove.yml", "exclude: [test/a.c]")
    done = run("tests/a.c")
    assert done.returncode == 0 and "did you mean 'tests/a.c'?" in done.stderr


@pytest.mark.parametrize("devices, is_proved", [
    ("[0x4000C000-0x4000C003]", True), ("{UART: {start: 0x4000_C000, size: 4}}", True),
    ("[{name: UART, start: 0x4000D000, end: 0x4000DFFF}]", False)])
def test_devices_name_the_registers(write, devices, is_proved):
    write("a.c", "int main(void) { return *(int *)0x4000C000; }\n")
    write("memprove.yml", f"version: 1\ndevices: {devices}\n")
    report = verify("a.c", "--strict", "--", "--target=arm-none-eabi")
    assert (report["verdict"] == "safe") == is_proved


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "latin-1"])
def test_the_way_it_was_saved_changes_nothing(write, encoding):
    write("a.c", helper(1) + faulty("dump"))
    write("memprove.yml", "").write_bytes(
        "# caf\xe9\r\nversion: '1'\r\nexclude:\xa0[dump]\r\n".encode(encoding))
    assert verdicts(verify("a.c")) == {"helper": "safe"}
