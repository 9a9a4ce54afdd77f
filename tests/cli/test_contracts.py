"""Contracts as users write and see them, and the invariants of a library's objects."""
import json
import re

import pytest
from builds import describe
from harness import refusal, run, verdicts, verify

BUFFERS = """\
#include <stddef.h>
#include <string.h>
struct span { const char *bytes; size_t size; int flags; };
int total(const unsigned char *data, size_t length)
{
    int sum = 0;
    for (size_t i = 0; i < length; i++)
        sum ^= data[i];
    return sum;
}
int third(const int *values, int spare) { return values[2]; }
int tail(const struct span *span) { return span->size ? span->bytes[span->size - 1] : 0; }
"""

STACK = """\
#include <stdlib.h>
struct stack { short *slots; unsigned room, used; int mode; };
struct stack *stack_new(unsigned room)
{
    struct stack *s = room && room <= 500 ? calloc(1, sizeof *s) : NULL;
    if (s && !(s->slots = malloc(room * sizeof *s->slots))) { free(s); return NULL; }
    if (s) s->room = room;
    return s;
}
void stack_push(struct stack *s, short top) { if (s->used < s->room) s->slots[s->used++] = top; }
short stack_pop(struct stack *s) { return s->used ? s->slots[--s->used] : 0; }
void stack_set_mode(struct stack *s, int mode) { if (mode >= -1 && mode <= 2) s->mode = mode; }
void stack_free(struct stack *s) { free(s->slots); free(s); }
"""

SHAPES = """\
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
enum side { LEFT, RIGHT };
typedef struct { int *cells; int count; } row;
struct hooks { void *(*allocate)(size_t); void (*release)(void *); };
struct tally { char *name; int hits; };
int span(const char *begin, const char *end) { return begin < end ? *begin : 0; }
void fill(char *out, size_t *size) { if (*size) out[*size - 1] = 0; }
int corner(const int *cells, int rows, int columns) { return rows * columns ? cells[0] : 0; }
int first(const char *null, enum side off) { return null ? *null : (int)off; }
int head(row r) { return r.count > 0 ? r.cells[r.count - 1] : 0; }
void churn(const struct hooks *hooks) { hooks->release(hooks->allocate(4)); }
int tally_init(struct tally *t) { t->hits = 0; return (t->name = malloc(1)) ? 0 : -1; }
void tally_destroy(struct tally *t) { free(t->name); }
int answer(void) { return 42; }
"""


def state(write, *lines):
    write("memprove.yml", "contracts:\n" + "".join(f"  {line}\n" for line in lines))


def entry(name, *words):
    report = verify("a.c", "--entry", name, *words)
    return next(item for item in report["entries"] if item["name"] == name)


@pytest.mark.parametrize("name, clauses, verdict", [
    ("total", "data: 4 bytes", "unsafe"),
    ("total", "data: 4 bytes, length: 0 to 4", "safe"),
    ("third", "values: '3 elements, or null'", "unsafe"),
    ("total", "length: 1 to 9", "safe"),
    ("third", "values: spare elements", "unsafe"),
    ("third", "values: spare elements, spare: 3 to 0x10", "safe"),
    ("third", "values: 2 * spare + 2 elements", "unsafe"),
    ("third", "values: 2 * spare + 3 elements", "safe"),
    ("third", "values: 11 bytes", "unsafe"),
])
def test_a_clause_overrules_the_inferred_one(write, name, clauses, verdict):
    write("a.c", BUFFERS)
    state(write, f"{name}: {{{clauses}}}")
    assert entry(name)["verdict"] == verdict


def test_the_members_of_a_struct_have_a_contract(write):
    write("a.c", BUFFERS)
    inferred = entry("tail")
    assert (inferred["verdict"], inferred["contract"][1]) == ("safe", "span->bytes: size elements")
    state(write, "struct span: {bytes: flags elements, size: count}")
    stated = entry("tail")
    assert stated["verdict"] == "unsafe"
    assert {"span->bytes: flags elements", "span->flags: count"} <= set(stated["contract"])


def test_an_object_becomes_a_plain_pointer_and_back(write):
    write("a.c", """struct dial { int at; };
        static const int steps[4];
        void dial_init(struct dial *d) { d->at = 0; }
        int dial_read(const struct dial *d) { return d->at < 4 ? steps[d->at] : 0; }""")
    assert entry("dial_read")["verdict"] == "safe"
    state(write, "dial_read: {d: one}", "struct dial: {at: any number}")
    assert entry("dial_read")["verdict"] == "unsafe"
    write("a.c", """struct dial { int at, turns; };
        static const int steps[4];
        void dial_zero(struct dial *d) { d->at = 0; }
        int dial_read(const struct dial *d) { return d->at < 4 ? steps[d->at] : 0; }""")
    state(write, "struct dial: {at: any number}")
    assert entry("dial_read")["verdict"] == "unsafe"
    state(write, "dial_zero: {d: object to initialise}", "dial_read: {d: object}")
    assert entry("dial_read")["verdict"] == "safe"


def test_the_result_tells_when_an_object_is_made(write):
    write("a.c", """struct lamp { const int *level; };
        static const int dim;
        int lamp_init(struct lamp *l, int on) { l->level = on ? &dim : 0; return on; }
        int lamp_level(const struct lamp *l) { return *l->level; }""")
    for words, verdict in [("success if 0", "unsafe"), ("success if not 0", "safe")]:
        state(write, f"lamp_init: {{return: {words}}}")
        assert entry("lamp_level")["verdict"] == verdict


@pytest.mark.parametrize("lines, message", [
    (["totl: {}"], ":2: no function 'totl' is defined; did you mean 'total'?"),
    (["span: {}"], ":2: no function 'span' is defined; did you mean 'struct span'?"),
    (["total:", "  dta: one"], ":3: 'total' has no parameter 'dta'; did you mean 'data'?"),
    (["struct span: {byte: one}"], "has no member 'byte'; did you mean 'bytes'?"),
    (["total: {data: lenght bytes}"], "did you mean 'length'?"),
    (["total: {data: length elemnts}"], "did you mean 'length elements'?"),
    (["total: {data: strng}"], "did you mean 'string'?"),
    (["total: {data: string, or null}"], "needs quotes"),
    (["total: {return: sucess if 0}"], "did you mean 'success if 0'?"),
    (["total: {length: string}"], "but this clause needs a pointer"),
    (["total: {data: object to end, length: object}"], "'length' has the type"),
    (["third: {spare: 0 to 4000000000}"], "holds the whole range"),
    (["third: {values: spare bytes, spare: -1 to 4}"], "must then be a count"),
    (["third: {values: strlen(spare) bytes}"], "names 'spare'"),
    (["struct span: {size: 0 to flags, flags: 0 to size}"], "in a circle"),
    (["total: {data: data bytes}"], "in a circle"),
    (["total: {data: 99999999999999999999999 bytes}"], "out of range"),
    (["total: {data: 0 * length bytes}"], "out of range"),
    (["total: {data: length - 1 bytes}"], "a size is a number"),
    (["total: {}", "total: {}"], ":3: 'total' is given twice"),
])
def test_a_mistake_is_refused_with_its_line(write, lines, message):
    write("a.c", BUFFERS)
    state(write, *lines)
    words = refusal("a.c")
    assert message in words and re.search(r"memprove\.yml:\d: ", words)


def test_a_name_may_be_another_programs(write):
    write("a.c", BUFFERS)
    write("tool/main.c", "struct job { int id; };\nint work(int *at) { return *at; }\n"
          "int main(void) { return work(&(int){0}); }\n")
    describe("cc -c a.c", "cc -c tool/main.c", "ar rc liba.a a.o")
    state(write, "work: {at: one}", "struct job: {id: 0 to 1}", "third: {values: 5 elements}")
    for inputs in ["a.c"], ["-p", "."]:
        assert "values: 5 elements" in run("--contracts", *inputs).stdout
    state(write, "wok: {at: one}")
    assert "did you mean 'work'?" in refusal("-p", ".")
    state(write, "third: {value: one}")
    assert "did you mean 'values'?" in refusal("-p", ".")


def test_printed_contracts_can_be_fed_back(write):
    def clauses(text):
        return [line.split("#")[0].rstrip() for line in text.splitlines()]

    def outcome():
        return {item["name"]: (item["verdict"], item.get("contract"))
                for item in verify("a.c")["entries"]}

    write("a.c", SHAPES)
    before, printed = outcome(), run("--contracts", "a.c")
    assert printed.returncode == 0
    assert {"    begin: up to end", "    size: pointer to count", '    "null": string, or null',
            "  struct row:", "    release: free", "    t: object to end",
            "    return: success if not negative", "  answer: {}"} <= set(clauses(printed.stdout))
    assert re.search(r"out: size elements +# from names and use", printed.stdout)
    write("memprove.yml", printed.stdout)
    again = run("--contracts", "a.c").stdout
    assert clauses(again) == clauses(printed.stdout)
    assert set(re.findall(r"# from (.*)", again)) == {"the configuration"}
    assert outcome() == before


def test_findings_and_proofs_show_their_contracts(write):
    write("a.c", BUFFERS.replace("for (size_t i = 0; i < length; i++)", "size_t i = length;"))
    contract = ["data: length elements", "length: count"]
    for shard in 1, 2:
        run("a.c", f"--shard={shard}/2", "--format=json", f"--output={shard}.json")
    merge = "--merge", "1.json", "2.json"
    report = verify(*merge)
    assert report["findings"][0]["contract"] == report["entries"][0]["contract"] == contract
    text = run(*merge).stdout
    assert "\n  contract of total: data: length elements\n" in text
    assert re.search(r"^proved +tail +span->bytes: size elements$", text, re.M)
    sarif = json.loads(run(*merge, "--format=sarif").stdout)["runs"][0]
    assert sarif["results"][0]["properties"]["contract"] == contract
    assert [proof["name"] for proof in sarif["properties"]["proved"]] == ["third", "tail"]


def test_the_invariant_is_printed_once_in_the_librarys_names(write):
    write("a.c", STACK)
    sentence = ("struct stack: `used <= room`, `1 <= room <= 500`, `-1 <= mode <= 2`, "
                "`slots` has `room` elements")
    report = verify("a.c", "--invariants", "--shard=1/1")
    assert set(verdicts(report).values()) == {"safe"}
    assert report["entries"][1]["object_invariants"] == [sentence]
    write("a.json", json.dumps(report))
    assert run("--merge", "a.json", "--invariants").stdout.count(sentence) == 1


def test_the_invariant_holds_in_every_case(write):
    write("a.c", """#include <stdlib.h>
        #include <string.h>
        struct item { struct item *next; };
        struct bag { struct item *items; char *title; int low, high; };
        struct bag *bag_new(void) { return calloc(1, sizeof(struct bag)); }
        void bag_add(struct bag *b)
        { struct item *i = malloc(sizeof *i); if (i) { i->next = b->items; b->items = i; } }
        void bag_name(struct bag *b, const char *s) { free(b->title); b->title = strdup(s); }
        void bag_skew(struct bag *b, int up) { b->low = !up; b->high = !!up; }""")
    assert entry("bag_add", "--invariants")["object_invariants"] == [
        "struct bag: `0 <= low <= 1`, `0 <= high <= 1`, `items` is NULL or a list of "
        "`struct item`, `title` is NULL or a string"]


def test_the_invariant_relates_pointers_and_terminators(write):
    write("a.c", """#include <stdlib.h>
        typedef struct { const char *at, *end; } scanner;
        void scan_init(scanner *s, const char *text, size_t n) { s->at = text; s->end = text + n; }
        int scan_next(scanner *s) { return s->at != s->end ? *s->at++ : -1; }
        struct line { char *text; size_t used, room; };
        int line_init(struct line *l, unsigned short room)
        { *l = (struct line){calloc(room + 1, 1), 0, room}; if (!l->text) return -1; return 0; }
        void line_put(struct line *l, char c)
        { if (l->used != l->room) { l->text[l->used++] = c; l->text[l->used] = 0; } }""")
    assert entry("scan_next", "--invariants")["object_invariants"] == ["scanner: `at <= end`"]
    assert entry("line_put", "--invariants")["object_invariants"] == [
        "struct line: `used <= room`, `room <= 65535`, `text` is a string in `room + 1` bytes"]
