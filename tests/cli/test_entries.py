"""Which functions of a library are its entries, and what its own code tells about calling them."""
import json
from pathlib import Path

import pytest
from builds import describe
from harness import Report, confirmed, refusal, run, verdicts, verify

# `pick` is safe only for the indices that `lookup` passes it.
PICK = "int pick(int i) { static const int table[4] = {1, 2, 3, 4}; return table[i]; }\n"
LOOKUP = "int lookup(int i) { return i >= 0 && i < LIMIT ? pick(i) : 0; }\n"
HIDDEN = '__attribute__((visibility("hidden"))) '
UNUSED = "int unused(int i) { char b[2] = {0}; return b[i]; }\n"


def public(report: Report) -> set[str]:
    return {entry["name"] for entry in report["entries"] if entry["public"]}


def interface(*words: object) -> dict[str, list[str]]:
    """The last part of the dump: for each function and struct, its own line and those below it."""
    done = run("--dump-ir", *words)
    assert done.returncode == 0, done.stderr
    parts: dict[str, list[str]] = {}
    lines: list[str] = []
    for line in done.stdout.split("\n\n")[-1].splitlines():
        if not line.startswith(" "):
            lines = parts[line.split("@")[1].split()[0] if "@" in line else line] = []
        lines.append(line.strip())
    return parts


@pytest.mark.parametrize("outer, inner, files", [
    ("include/lib.h", "src/table.h", {}),
    ("src/lib.h", "src/table_private.h", {}),
    ("src/lib.h", "src/table.h", {"src/lib.h": "#define LIB_API\nLIB_API int lookup(int);"}),
    ("src/lib.h", "src/table.h", {"src/table.h": "/* An internal header. */\nint pick(int);"}),
    ("src/lib.h", "src/table.h", {"src/table.h": '#include "lib.h"\nint pick(int);'}),
    ("src/lib.h", "src/table.h", {"examples/use.c": '#include "lib.h"\nint main(void) {}'}),
    ("src/lib.h", "src/table.h", {"memprove.yml": "api: [src/lib.h]"}),
    ("src/lib.h", "src/table.h", {"src/table.h": HIDDEN + "int pick(int);"}),
    ("src/lib.h", "src/table.h", {"src/table.h": "#define LIB_LOCAL\nLIB_LOCAL int pick(int);"}),
])
def test_each_kind_of_evidence_tells_the_public_header(write, outer, inner, files):
    for path, contents in {outer: "int lookup(int);", inner: "int pick(int);", **files}.items():
        write(path, contents + "\n")
    includes = f'#include "../{outer}"\n#include "../{inner}"\n'
    report = verify(write("src/lib.c", includes + LOOKUP), write("src/table.c", includes + PICK),
                    "--", "-DLIMIT=4")
    assert (public(report), report["public_headers"]) == ({"lookup"}, [outer])
    assert verdicts(report) == {"lookup": "safe", "pick": "safe"}


def test_a_module_above_a_bundled_library_keeps_its_header(write):
    write("vendor/include/table.h", "#define TABLE_API\nTABLE_API int pick(int);\n")
    write("lib.h", "int lookup(int);\n")
    report = verify(write("lib.c", '#include "lib.h"\n#include <table.h>\n' + LOOKUP),
                    write("vendor/table.c", "#include <table.h>\n" + PICK),
                    "--", "-DLIMIT=4", "-Ivendor/include")
    assert public(report) == {"lookup", "pick"}


def test_only_what_a_plain_include_shows_is_public(write):
    write("lib.h", """int lookup(int);
        struct open { int a; };
        struct handle;
        int use(struct open *, struct handle *);
        #ifdef LIB_UNSTABLE
        int pick(int);
        struct handle { int b; };
        #endif""")
    write("lib.c", '#define LIB_UNSTABLE\n#define LIMIT 4\n#include "lib.h"\n' + PICK + LOOKUP +
          "int use(struct open *o, struct handle *h) { return o->a ^ h->b; }\n")
    assert set(interface("lib.c")) >= {"lookup", "use", "public <struct open>",
                                       "opaque <struct handle>"}
    assert "pick" not in interface("lib.c", "--entry=use")
    assert "pick" in interface("lib.c", "--", "-DLIB_UNSTABLE=")


def test_a_type_is_no_mark(write):
    write("key.h", "typedef int KEY_PRIVATE;\nint size(void);\nKEY_PRIVATE *sign(KEY_PRIVATE);\n")
    write("key.c", '#include "key.h"\nint size(void) { return 1; }\n'
          "KEY_PRIVATE *sign(KEY_PRIVATE key) { return 0; }\n")
    assert set(interface("key.c")) >= {"size", "sign"}


def test_without_headers_all_that_is_visible_is_public(write):
    write("lib.c", "#define LIMIT 4\n" + PICK + LOOKUP)
    for flags in [], ["-fvisibility=hidden"]:
        report = verify("lib.c", "--", *flags)
        assert (public(report), report["public_headers"]) == ({"lookup", "pick"}, [])


@pytest.mark.parametrize("inputs", [["lib.c"], ["-p", "."]])
def test_other_functions_get_the_verdict_of_their_callers(write, inputs):
    write("lib.c", HIDDEN + PICK + LOOKUP + HIDDEN + UNUSED + HIDDEN +
          "int one(void) { return 1; }\nint first(void) { return pick(one()); }\n")
    describe("cc -c lib.c")
    report = verify(*inputs, "--", "-DLIMIT=4")
    assert (report["verdict"], public(report)) == ("safe", {"lookup", "first"})
    assert (verdicts(report)["pick"], verdicts(report)["unused"]) == ("safe", "unknown")
    assert any("no user calls `unused`" in line for line in report["assumptions"])

    whole = verify(*inputs, "--", "-DLIMIT=5")
    assert verdicts(whole) == {"pick": "unsafe", "lookup": "unsafe", "unused": "unknown",
                               "one": "safe", "first": "safe"}
    for shard in 1, 2:
        run(*inputs, f"--shard={shard}/2", "--format=json", f"--output={shard}.json",
            "--", "-DLIMIT=5")
    merged = verify("--merge", "1.json", "2.json")
    assert (verdicts(merged), public(merged)) == (verdicts(whole), public(whole))


def test_a_function_is_not_safe_while_a_caller_is_not(write):
    write("lib.c", HIDDEN + "int one(void) { return 1; }\n"
          "int fine(void) { return one(); }\nint broken(int *p) { p = 0; return one() + *p; }\n")
    report = verify("lib.c")
    assert verdicts(report) == {"one": "unknown", "fine": "safe", "broken": "unsafe"}
    assert "broken calls it" in report["entries"][0]["reason"]


def test_internal_functions_can_be_called_from_outside(write):
    write("lib.h", "int lookup(int);\n")
    write("lib.c", '#include "lib.h"\n#define LIMIT 4\n' + PICK + LOOKUP)
    text = run("lib.c").stdout
    assert "public headers: lib.h\n" in text and "judged by their callers: pick\n" in text
    for option in "--all-entries", "--entry=pick":
        report = verify("lib.c", option)
        assert [line for _, line in confirmed(report)] == [3] and "pick" not in public(report)


def test_what_users_can_reach_through_a_pointer_is_verified(write):
    write("lib.h", "extern int (*const picker)(int);\nint version(void);\n")
    write("lib.c", '#include "lib.h"\n' + PICK + "int version(void) { return 1; }\n"
          "int (*const picker)(int) = pick;\n")
    assert verify("lib.c")["verdict"] == "unsafe"
    write("lib.h", "typedef int getter(int);\ngetter *picker(void);\n")
    write("lib.c", '#include "lib.h"\n' + PICK + "getter *picker(void) { return pick; }\n")
    assert verify("lib.c")["verdict"] != "safe"


def test_a_function_is_public_under_another_name(write):
    write("lib.h", 'int version(void);\nint choose(int);\nint old(int) __asm__("unused");\n')
    write("lib.c", '#include "lib.h"\nint version(void) { return 1; }\n' + PICK +
          'int choose(int) __attribute__((alias("pick")));\n' + UNUSED.replace("unused", "old"))
    assert set(interface("lib.c")) >= {"version", "pick", "unused"}


def test_hidden_code_above_a_visible_library_is_verified(write):
    report = verify(write("lib.c", "int pick(int);\n" + LOOKUP),
                    write("table.c", '__attribute__((visibility("default"))) ' + PICK),
                    write("dead.c", HIDDEN + UNUSED), "--", "-DLIMIT=4", "-fvisibility=hidden")
    assert public(report) == {"lookup", "pick"}


def test_a_library_without_public_functions_is_refused(write):
    write("lib.h", "int absent(void);\n")
    write("memprove.yml", "api: [lib.h]\n")
    write("lib.c", PICK)
    describe("cc -c lib.c")
    assert "no entry is left" in refusal("lib.c") and "no entry is left" in refusal("-p", ".")


def test_declarations_are_read_from_the_header_and_the_definition(write):
    write("lib.h", """#include <stddef.h>
        #define __counted_by(n)
        #define LIB_SIZED_BY(n)
        enum mode { FAST = -1, BEST = 9 };
        struct span { size_t count; int *items __counted_by(count);
                      void *LIB_SIZED_BY(count) raw; };
        void fill(int n, char out[static 26], const int v[n], enum mode);
        void copy(void *LIB_SIZED_BY(n) to, const char *from, size_t n, struct span *)
            __attribute__((nonnull(2)));
        void say(const char *, ...) __attribute__((format(printf, 1, 2)));""")
    write("lib.c", """#include "lib.h"
        void fill(int count, char *out, const int *v, enum mode how) { (void)&count; }
        void copy(void *restrict to, const char *from, size_t size, struct span *s) {}
        void say(const char *form, ...) {}""")
    parts = interface("lib.c")
    assert parts["fill"] == ["public @fill in lib.h", "count <int>",
                             "out <char *> [static 26] nonnull", "v <const int *> [count]",
                             "how <int> FAST=-1 BEST=9"]
    assert parts["copy"][1:3] == ["to <void *> sized_by(size) restrict",
                                  "from <const char *> nonnull"]
    assert parts["say"][1] == "form <const char *> format"
    assert parts["public <struct span>"][2:] == ["items <int *> counted_by(count)",
                                                 "raw <void *> sized_by(count)"]


CODEC_H = """#include <stddef.h>
    struct stream { const char *next; size_t left; void *state; };
    struct codec;
    struct codec *codec_new(int level);
    void codec_free(struct codec *);
    char *codec_name(struct codec *, const char *prefix);
    int codec_put(struct codec *, size_t size, const char *bytes);
    int codec_get(char *out, size_t *room);
    int codec_sum(const int *values, int count, int bias);
    void stream_open(struct stream *);
    void stream_pump(struct stream *);
"""
CODEC_C = """#include <codec.h>
    struct codec *codec_new(int level) { return 0; }
    void codec_free(struct codec *c) {}
    char *codec_name(struct codec *c, const char *prefix) { return 0; }
    int codec_put(struct codec *c, size_t size, const char *bytes) { return 0; }
    int codec_get(char *out, size_t *room) { return codec_sum(0, 0, -7); }
    int codec_sum(const int *values, int count, int bias) { return 0; }
    void stream_open(struct stream *s) {}
    void stream_pump(struct stream *s) {}
"""
EXAMPLE = """#include <codec.h>
    #include <stdlib.h>
    #include <string.h>
    int main(int argc, char **argv) {
        struct codec *c = codec_new(LEVEL);
        codec_put(c, strlen(argv[0]), argv[0]);
        codec_put(c, 3, "a\\0b");
        free(codec_name(c, NULL));
        codec_free(c);
        size_t room = argc;
        codec_get(malloc(room), &room);
        int values[5] = {0};
        for (int i = 0; i < 2; i++)
            codec_sum(values, 5, i);
        struct stream s;
        stream_open(&s);
        s.next = "text";
        s.left = 4;
        stream_pump(&s);
    }
"""


def test_the_calls_of_an_example_are_read(write):
    write("include/codec.h", CODEC_H)
    write("src/codec.c", CODEC_C)
    write("examples/pack.c", "#define LEVEL -1\n" + EXAMPLE)
    write("tests/broken.c", EXAMPLE + "#error\nvoid more(void) { codec_new(5); }\n")
    seen = {name: [line.partition(" |")[2].strip() for line in lines]
            for name, lines in interface("src/codec.c", "--", "-Iinclude").items()}
    assert seen["codec_new"] == ["calls(1) from_clients(1) released(codec_free)", "only -1"]
    assert seen["codec_put"][1:] == ["first(codec_new)", "3",
                                     r'"a\000b" array(4..4) length(size)']
    assert seen["codec_name"][::2] == ["calls(1) from_clients(1) released(free)", "only NULL"]
    assert seen["codec_get"][1].startswith("bytes(room)")
    assert seen["codec_sum"] == ["calls(2) from_clients(1)",
                                 "NULL array(20..20) elements(count) first(codec_sum)",
                                 "only 5 0", "-7"]
    assert seen["stream_pump"][1] == "local first(stream_open) .next .left"


def test_a_client_in_the_database_is_compiled_with_its_own_flags(write):
    write("include/codec.h", CODEC_H)
    write("src/codec.c", CODEC_C)
    write("tools/pack.c", EXAMPLE)
    describe("cc -Iinclude -fPIC -c src/codec.c", "cc -Iinclude -DLEVEL=3 -c tools/pack.c")
    report = verify("-p", ".", "--entry=codec_new")
    assert report["observed_files"] == ["tools/pack.c"]
    assert report["public_headers"] == ["include/codec.h"]
    program = verify(write("main.c", "#include <codec.h>\nint main(void) {}\n"), "src/codec.c",
                     "--", "-Iinclude")
    assert (program["observed_files"], public(program)) == ([], {"main"})


def test_a_report_without_the_key_has_only_public_entries(write):
    report = verify(write("lib.c", "int one(void) { return 1; }\n"), "--shard=1/1")
    del report["entries"][0]["public"], report["public_headers"], report["observed_files"]
    Path("old.json").write_text(json.dumps(report))
    assert public(verify("--merge", "old.json")) == {"one"}
