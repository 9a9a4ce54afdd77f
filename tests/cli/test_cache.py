"""The cache: what runs again after an edit, and that a cached report is the fresh one."""
import json
import os
import subprocess
from pathlib import Path

import pytest
from harness import MEMPROVE, confirmed, run, verdicts, verify

LIBRARY = """void *malloc(unsigned long), free(void *);
void __assert_fail(const char *, const char *, unsigned, const char *);
#define assert(x) ((x) ? (void)0 : __assert_fail(#x, __FILE__, __LINE__, __func__))
#include <size.h>
#include "box.h"
struct box { int count; char cells[SIZE]; };
static const int table[] = {1, 2, 3};
static int pick(unsigned i) { return table[i % 3]; }
int first(unsigned i) { return pick(i); }
int second(unsigned i) { assert(i % 2 < 2); return pick(i) + 1; }
int faulty(int i) {
    char bytes[2] = {0};
    return bytes[i & 2];
}
struct box *box_new(void) {
    struct box *box = malloc(sizeof *box);
    if (box) box->count = 0;
    return box;
}
void box_add(struct box *box) { if (box->count < 4) box->cells[box->count++] = 1; }
void box_free(struct box *box) { free(box); }
"""
HEADER = """struct box *box_new(void);
void box_add(struct box *), box_free(struct box *);
int first(unsigned), second(unsigned), faulty(int), added(void);
"""
BOX = {"box_new", "box_add", "box_free"}
PROGRAM = """#include "size.h"
int unused(void) { return 1; }
int main(void) {
    char bytes[SIZE];
    return bytes[3] = 0;
}
"""


def cached(*words, **settings):
    return verify("--cache=kept", *words, **settings)


def ran(report):
    return {entry["name"] for entry in report["entries"] if not entry["stats"].get("cached")}


def without_costs(value):
    if isinstance(value, dict):
        return {key: without_costs(item) for key, item in value.items() if key != "stats"}
    return [*map(without_costs, value)] if isinstance(value, list) else value


def replace(path, old, new):
    assert old in Path(path).read_text()
    Path(path).write_text(Path(path).read_text().replace(old, new))


def values():
    return [path for path in Path("kept/values").iterdir() if path.name != "tally"]


@pytest.fixture
def program(write):
    write("late/size.h", "#define SIZE 4\n")
    return [write("a.c", PROGRAM), "--", "-Iearly", "-isystem", "late"]


def test_only_what_an_edit_reaches_runs_again(write):
    write("system/size.h", "#define SIZE 4\nint added(void);\n")
    write("box.h", HEADER)
    words = [write("box.c", LIBRARY), "--coverage=lines", "--search=abstract", "--",
             "-isystem", "system"]
    assert ran(cached(*words)) == {"first", "second", "faulty"} | BOX
    for path, old, new, expected in [
        ("box.c", "static const", "\n\nint added(void) { return 0; }\nstatic const", {"added"}),
        ("box.c", "{1, 2, 3}", "{1, 2}", {"first", "second"}),
        ("box.c", "box->count = 0;", "\n        box->count = -9;", BOX),
    ]:
        replace(path, old, new)
        report, lines = cached(*words), Path("lines").read_text()
        assert ran(report) == expected
        assert without_costs(report) == without_costs(verify(*words))
        assert lines == Path("lines").read_text()
    assert verdicts(report)["box_add"] != "safe" and ("out-of-bounds", 16) in confirmed(report)


def test_a_contract_is_part_of_the_key(write):
    source = write("a.c", "int last(const char *bytes, int n) { return n > 0 && bytes[n - 1]; }\n")
    assert cached(source)["verdict"] == "safe"
    write("memprove.yml", "version: 1\ncontracts:\n  last:\n    bytes: 2 bytes\n")
    assert cached(source)["verdict"] == "unsafe"


def test_a_header_that_changes_or_is_hidden_is_seen(write, program):
    assert cached(*program)["verdict"] == "safe"
    replace("a.c", "return 1", "return 2")
    assert not ran(cached(*program))
    stamp = os.stat("late/size.h")
    replace("late/size.h", "4", "3")
    os.utime("late/size.h", ns=(stamp.st_atime_ns, stamp.st_mtime_ns))
    assert cached(*program)["verdict"] == "unsafe"
    write("early/size.h", '#if __has_include("small.h")\n#define SIZE 1\n#else\n'
                          '#define SIZE 9\n#endif\n')
    assert cached(*program)["verdict"] == "safe"
    write("late/small.h", "")
    assert cached(*program)["verdict"] == "unsafe"


@pytest.mark.plain_build
@pytest.mark.parametrize("flags", [["--sysroot=root"], ["-isystem", "root/usr/include",
                                                        "-include", "size.h", "-DFORCED"]])
def test_a_change_to_a_system_header_is_seen(write, flags):
    write("a.c", "#ifndef FORCED\n" + PROGRAM.replace("int unused", "#endif\nint unused"))
    for size, verdict in (4, "safe"), (3, "unsafe"):
        write("root/usr/include/size.h", f"#define SIZE {size}\n")
        assert cached("a.c", "--", *flags)["verdict"] == verdict


def test_an_unchanged_file_is_not_compiled_again(program):
    def files():
        return {path: path.stat().st_ino for path in values()}

    cached(*program)
    cached(*program)
    before = files()
    assert not ran(cached(*program)) and files() == before and len(before) == 2


@pytest.mark.plain_build
def test_options_and_time_decide_what_is_reused(write):
    source = write("a.c", "void *malloc(unsigned long);\nint main(void) { return !malloc(1); }\n")
    assert cached(source, "--timeout=50")["verdict"] == "unsafe"
    assert not ran(cached(source, "--timeout=40")) and ran(cached(source, "--timeout=60"))
    assert cached(source, "--check=deref", "--timeout=40")["verdict"] == "safe"
    assert not ran(cached(source, "--check=deref", "--timeout=60"))
    assert ran(cached(source, "--verbose")) and not ran(cached(source, "--verbose"))


@pytest.mark.plain_build
def test_an_assembly_is_verified_again_once_it_changes(write):
    for index, verdict in (0, "safe"), (1, "unsafe"):
        write("a.cs", f"class A {{ static int Main() {{ return (new int[1])[{index}]; }} }}")
        subprocess.run(["mcs", "a.cs"], check=True)
        assert cached("a.exe")["verdict"] == verdict
    assert not ran(cached("a.exe"))


def test_side_outputs_come_from_the_cache(write, program):
    def outputs():
        return {path: path.read_text() for path in Path("out").rglob("*") if path.is_file()}

    write("late/size.h", "#define SIZE 3\n")
    words = ["--reproducer=out", "--dot=out", *program]
    cached(*words)
    fresh = outputs()
    for path in fresh:
        path.unlink()
    assert not ran(cached(*words)) and outputs() == fresh
    replace("a.c", "int unused", "\nint unused")
    cached(*words)
    assert "a.c:6" in Path("out/1-out-of-bounds.c").read_text()


def test_damage_is_mended_by_runs_side_by_side(program):
    cached(*program)
    for path in values():
        path.write_bytes(path.read_bytes().replace(b'"safe"', b'"evil"').replace(b"BC", b"CB"))
    command = [MEMPROVE, "--cache=kept", "--format=json", *program]
    for process in [subprocess.Popen(command, stdout=subprocess.PIPE) for _ in range(2)]:
        assert json.loads(process.communicate()[0])["verdict"] == "safe"
    assert not ran(cached(*program))


def test_the_oldest_values_go_at_the_limit(write, program):
    old, other = write("kept/values/" + "0" * 64, "x" * 2 ** 20), write("kept/values/notes", "")
    os.utime(old, (1, 1))
    cached("--cache-size=1", *program)
    assert not old.exists() and other.exists() and not ran(cached(*program))


@pytest.mark.plain_build
def test_where_the_cache_lies(write, program):
    home = {**os.environ, "MEMPROVE_NO_CACHE": "", "XDG_CACHE_HOME": os.path.abspath("home")}
    verify("--no-cache", *program, env=home)
    assert not Path("home").exists()
    verify(*program, env=home)
    assert Path("home/memprove/values").is_dir()
    done = run("--cache=a.c/kept", *program)
    assert done.returncode == 0 and "cannot write to the cache a.c/kept" in done.stderr
