"""-p verifies the programs that the build really links, in each configuration."""
import os
import shutil
from pathlib import Path

import pytest
from builds import USES_HELPER, bear, build, cmake, describe, helper, programs, tool
from harness import confirmed, run, verify

WEAK = "__attribute__((weak))"
HIDDEN = '__attribute__((visibility("hidden")))'
SIZED = "int main(void) { char b[SIZE]; b[5] = 1; return 0; }\n"
CONSTRUCTOR = ("static char c[2];\nstatic int n = 2;\n"
               "__attribute__((constructor)) static void start(void) { c[n] = 1; }\n")
RIGHT = {"one.c": "safe", "two.c": "unsafe"}


@pytest.fixture
def two_programs(write):
    write("one.c", USES_HELPER)
    write("two.c", USES_HELPER)
    write("help_one.c", helper(1))
    write("help_two.c", helper(4))


@pytest.mark.parametrize("source", ["link.txt", "build.ninja", "file API"])
def test_cmake_tells_the_link(write, two_programs, source):
    write("build/.cmake/api/v1/query/codemodel-v2", "")
    write("sub/CMakeLists.txt", "add_executable(two ../two.c)\ntarget_link_libraries(two h2)\n")
    write("three.c", USES_HELPER)
    cmake("""project(p C)
        add_library(h1 STATIC help_one.c)
        add_library(h2 SHARED help_two.c)
        add_library(h3 OBJECT help_two.c)
        set_target_properties(h2 PROPERTIES VERSION 1.2)
        add_executable(one one.c)
        target_link_libraries(one h1 h2)
        add_executable(three three.c $<TARGET_OBJECTS:h3>)
        target_link_libraries(three h1)
        add_subdirectory(sub)""", "Ninja" if source == "build.ninja" else "Unix Makefiles")
    if source == "file API":
        for script in Path("build").rglob("link.txt"):
            script.unlink()
    else:
        shutil.rmtree("build/.cmake")
    assert programs(verify("-p", "build")) == {**RIGHT, "three.c": "unsafe"}


@pytest.mark.plain_build
def test_meson_tells_the_link(write, two_programs):
    write("three.c", USES_HELPER)
    write("meson.build", """project('p', 'c')
        executable('one', 'one.c', link_with: shared_library('h1', 'help_one.c'))
        executable('two', 'two.c', link_with: static_library('h2', 'help_two.c'))
        executable('three', 'three.c', 'help_two.c')""")
    tool("meson", "setup", "build")
    assert programs(verify("-p", "build")) == {**RIGHT, "three.c": "unsafe"}
    # The introspection of an older Meson has a target's own files, and not its libraries.
    os.remove("build/build.ninja")
    found = programs(verify("-p", "build"))
    assert found["three.c"] == "unsafe"
    assert {v for label, v in found.items() if label.startswith("two.c")} != {"safe"}


@pytest.mark.parametrize("commands", [
    ["cc -g -c one.c two.c help_one.c help_two.c",
     "cc -o one one.o help_one.o", "cc -o two two.o help_two.o"],
    ["cc -c one.c two.c help_one.c", "ar rc libone.a help_one.o", "cc -o one one.o -L. -lone",
     "cc -fPIC -c help_two.c", "cc -shared -o libtwo.so help_two.o", "cc -o two two.o -L. -ltwo"],
    ["cc -s -o one one.c help_one.c", "cc -s -o two two.c help_two.c"],
], ids=["debug information", "symbol table", "one command"])
def test_a_build_under_bear_tells_the_link(two_programs, commands):
    bear(*commands)
    assert programs(verify("-p", ".")) == RIGHT


def test_files_of_one_name_are_told_apart_by_their_code(write, two_programs):
    write("a/util.c", helper(1))
    write("b/util.c", helper(4))
    build("cc -c one.c", "cc -c two.c", "cc -o a/util.o -c a/util.c", "cc -o b/util.o -c b/util.c",
          "cc -o one one.o a/util.o", "cc -o two two.o b/util.o")
    assert programs(verify("-p", ".")) == RIGHT


def test_a_stripped_program_is_not_hidden_by_one_with_the_same_main(two_programs):
    build("cc -c one.c", "cc -c help_one.c", "cc -c help_two.c",
          "cc -o good one.o help_one.o", "cc -s -o bad one.o help_two.o")
    assert verify("-p", ".")["verdict"] == "unknown"


@pytest.mark.parametrize("first, second, verdict", [
    (1, 2, "safe"), (1, 4, "unknown"), (4, 5, "unsafe")])
def test_each_candidate_of_an_unknown_link_is_checked(write, two_programs, first, second, verdict):
    write("help_one.c", helper(first))
    write("help_two.c", helper(second))
    describe("cc -c one.c", "cc -c help_one.c", "cc -c help_two.c")
    report = verify("-p", ".")
    assert report["verdict"] == verdict and bool(confirmed(report)) == (verdict == "unsafe")
    assert set(programs(report)) == {f"one.c, if linked with help_{n}.c" for n in ("one", "two")}
    if verdict == "unknown":
        assert "help_two.c" in report["reason"] and "does not tell" in report["reason"]
        for shard in "12":
            run("-p", ".", f"--shard={shard}/2", "--format=json", "-o", f"{shard}.json")
        assert programs(verify("--merge", "1.json", "2.json")) == programs(report)


def test_too_many_candidates_decide_nothing(write):
    calls = "".join(f"int f{n}(void); f{n}();" for n in range(2))
    write("main.c", f"int main(void) {{ {calls} }}")
    names = [write(f"f{n}_{k}.c", f"int f{n}(void) {{ return {k}; }}")
             for n, count in enumerate((3, 6)) for k in range(count)]
    describe(*(f"cc -c {name}" for name in ["main.c", *names]))
    report = verify("-p", ".", "--entry=main")
    assert report["verdict"] == "unknown" and "more than 16" in report["reason"]


def test_the_rules_of_the_linker(write):
    write("good.c", helper(1))
    write("bad.c", helper(4))
    write("weak.c", helper(2, WEAK))
    write("start.c", CONSTRUCTOR)
    write("wrap.c", "int __real_helper(void);\n"
                    "int __wrap_helper(void) { return __real_helper() + 3; }\n")
    inside = "int inside(void) { char b[4]; b[helper()] = 1; return 4; }\n"
    write("open.c", helper(3) + inside)
    write("closed.c", helper(3, HIDDEN) + inside)
    cases = {  # more sources, libraries, verdict
        "first_archive": ("", "good bad", "safe"),
        "other_order": ("", "bad good", "unsafe"),
        "strong_object": ("weak.c bad.c", "", "unsafe"),
        "weak_keeps_out": ("weak.c", "bad", "safe"),
        "unasked_object": ("good.c start.c", "", "unsafe"),
        "unasked_member": ("good.c", "start", "safe"),
        "whole_archive": ("good.c", "-Wl,--whole-archive start -Wl,--no-whole-archive", "unsafe"),
        "wrapped": ("good.c wrap.c", "-Wl,--wrap=helper", "unsafe"),
        "interposed": ("bad.c", "open", "unsafe"),
        "hidden": ("bad.c", "closed", "safe"),
    }
    lists = "project(p C)\nadd_library(open SHARED open.c)\nadd_library(closed SHARED closed.c)\n"
    lists += "".join(f"add_library({name} STATIC {name}.c)\n" for name in ("good", "bad", "start"))
    for name, (sources, libraries, _) in cases.items():
        is_shared = name in ("interposed", "hidden")
        write(f"{name}.c", "int inside(void);\nint main(void) { inside(); }" if is_shared
              else USES_HELPER)
        lists += f"add_executable({name} {name}.c {sources})\n"
        lists += f"target_link_libraries({name} {libraries})\n"
    cmake(lists)
    assert programs(verify("-p", "build", "--entry=main")) == \
        {f"{name}.c": verdict for name, (_, _, verdict) in cases.items()}


def test_a_file_that_nothing_refers_to_is_never_dropped(write, two_programs):
    write("start.c", CONSTRUCTOR)
    build("cc -c one.c", "cc -c two.c", "cc -c help_one.c", "cc -c start.c",
          "cc -o one one.o help_one.o", "cc -o two two.o help_one.o start.o")
    assert programs(verify("-p", ".")) == RIGHT
    tool("rm", "one", "two")
    assert programs(verify("-p", "."))["two.c, if linked with start.c"] == "unknown"
    describe("cc -c two.c", "cc -c help_one.c", "cc -c start.c")
    assert programs(verify("-p", ".")) == {"": "unsafe"}


def test_each_configuration_is_checked_and_named(write):
    write("main.c", SIZED)
    write("lib.c", SIZED.replace("main", "fill"))
    cmake("project(p C)\n" + "".join(f"""
        add_executable(app{size} main.c)
        add_library(lib{size} lib.c)
        target_compile_definitions(app{size} PRIVATE SIZE={size})
        target_compile_definitions(lib{size} PRIVATE SIZE={size})""" for size in (8, 4)),
          "Unix Makefiles")
    assert {e["program"]: e["verdict"] for e in verify("-p", "build")["entries"]} == {
        "main.c with -DSIZE=8": "safe", "main.c with -DSIZE=4": "unsafe",
        "build/liblib8.a with -DSIZE=8": "safe", "build/liblib4.a with -DSIZE=4": "unsafe"}


@pytest.mark.parametrize("source, extra", [
    (SIZED, []), (SIZED.replace("main", "fill"), []), (helper("11 - SIZE"), ["cc -c main.c"])],
    ids=["program", "library", "helper"])
def test_configurations_without_a_known_link(write, source, extra):
    write("a.c", source)
    write("main.c", USES_HELPER)
    describe("cc -DSIZE=8 -c a.c", "cc -DSIZE=4 -c a.c", *extra)
    found = {e["program"].split()[-1]: e["verdict"] for e in verify("-p", ".")["entries"]}
    assert found == {"-DSIZE=8": "safe", "-DSIZE=4": "unsafe"}


def test_configurations_that_give_the_same_code_are_one(write):
    write("a.c", helper(1))
    describe("cc -c a.c", "cc -DPIC -fPIC -Wall -o pic.o -c a.c")
    assert [(e["name"], e.get("program")) for e in verify("-p", ".")["entries"]] == \
        [("helper", None)]


def test_other_languages_in_a_program_are_conditions(write):
    write("main.c", "void greet(void);\nint main(void) { greet(); }\n")
    write("plain.c", "int main(void) { return 0; }\n")
    write("greet.cpp", 'extern "C" void greet(void) {}\n')
    write("unused.cpp", "int unused;\n")
    write("start.S", ".globl table\ntable: .long 0\n")
    cmake("""project(p C CXX ASM)
        add_library(parts greet.cpp unused.cpp)
        add_executable(app main.c start.S)
        target_link_libraries(app parts)
        add_executable(plain plain.c)""")
    report = verify("-p", "build")
    conditions = {e["program"]: " ".join(e["conditions"]) for e in report["entries"]}
    assert report["verdict"] == "safe" and not conditions["plain.c"]
    assert "`greet.cpp`, which is C++" in conditions["main.c"]
    assert "`start.S`, which is assembly" in conditions["main.c"]
    assert "unused" not in conditions["main.c"]
    assert "safe if" in run("-p", "build").stdout
    assert programs(verify("-p", "build", "--strict")) == {"main.c": "unknown", "plain.c": "safe"}


def test_assembly_overrides_a_weak_function(write):
    write("main.c", helper(1, WEAK) + "int main(void) { char b[4]; b[helper()] = 1; }\n")
    write("fast.s", ".globl helper\nhelper: ret\n")
    build("cc -c main.c", "cc -c fast.s", "cc -o app main.o fast.o")
    assert verify("-p", ".")["verdict"] != "safe"


def test_damaged_build_files_tell_nothing(write, two_programs):
    build("cc -g -c one.c", "cc -g -c help_two.c", "cc -o one one.o help_two.o")
    whole = Path("one").read_bytes()
    for number, damaged in enumerate([whole[:100], whole[:-900] + bytes(range(1, 226)) * 4]):
        write(f"damaged{number}.so", "").write_bytes(damaged)
    for name in ["build.ninja", "CMakeFiles/TargetDirectories.txt", "meson-info/intro-targets.json",
                 ".cmake/api/v1/reply/index-1.json"]:
        write(name, '[{"objects": 1, "filename": [2]}]')
    assert programs(verify("-p", ".")) == {"": "unsafe"}


def test_a_linked_file_that_the_database_lacks_is_a_condition(write, two_programs):
    write("start.c", CONSTRUCTOR)
    build("cc -c one.c", "cc -c help_one.c", "cc -o one one.o help_one.o start.c")
    assert verify("-p", ".")["conditions"] == \
        ["`start.c`, which has no compile command, is memory safe"]


def test_what_other_languages_use_of_the_c_code(write):
    write("main.c", "int *shared;\nvoid set_up(void);\n"
                    "int main(void) { set_up(); return *shared; }\n"
                    "void called_back(void) { char b[2]; int i = 2; b[i] = 1; }\n")
    write("other.cpp", 'extern "C" { extern int *shared; void called_back(void); static int cell;\n'
                       "void set_up(void) { shared = &cell; }\n"
                       "void later(void) { called_back(); } }\n")
    build("cc -c main.c", "cc -c other.cpp", "cc -o app main.o other.o")
    assert confirmed(verify("-p", ".")) == [("out-of-bounds", 4)]


@pytest.mark.parametrize("script, text, verdict", [
    ("Makefile", "one: one.o help_two.o\n", "unknown"),
    ("link.sh", "cc -o one one.o help_two.o\n", "unknown"),
    ("check.sh", "./one && ./two\n", "safe")])
def test_a_binary_older_than_its_link_script_tells_nothing(write, two_programs, script, text,
                                                           verdict):
    write("two.c", USES_HELPER.replace("[4]", "[8]"))
    build("cc -c one.c", "cc -c two.c", "cc -c help_one.c", "cc -c help_two.c",
          "cc -o one one.o help_one.o", "cc -o two two.o help_two.o")
    assert verify("-p", ".")["verdict"] == "safe"
    later = Path("one").stat().st_mtime + 1
    os.utime(write(script, text), (later, later))
    assert verify("-p", ".")["verdict"] == verdict


def test_a_link_script_counts_anywhere_in_the_project(write, two_programs):
    write("two.c", USES_HELPER.replace("[4]", "[8]"))
    Path("out").mkdir()
    os.chdir("out")
    build("cc -c ../one.c", "cc -c ../two.c", "cc -c ../help_one.c", "cc -c ../help_two.c",
          "cc -o one one.o help_one.o", "cc -o two two.o help_two.o")
    assert verify("-p", ".")["verdict"] == "safe"
    later = Path("one").stat().st_mtime + 1
    os.utime(write("../scripts/link.sh", "cc -o one one.o help_two.o\n"), (later, later))
    assert verify("-p", ".")["verdict"] == "unknown"


@pytest.mark.parametrize("first, index, verdict", [(1, 4, "unknown"), (4, 1, "unknown"),
                                                   (1, 2, "safe")])
def test_a_constructor_in_another_language_may_call_c(write, first, index, verdict):
    write("main.c", f"static int at = {first};\nvoid choose(void) {{ at = {index}; }}\n"
                    "int main(void) { char b[4]; b[at] = 1; }\n")
    write("early.cpp", 'extern "C" void choose(void);\nstatic int done = (choose(), 1);\n')
    build("cc -c main.c", "cc -c early.cpp", "cc -o app main.o early.o")
    assert programs(verify("-p", ".")) == {"": verdict}
