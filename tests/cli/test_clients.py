"""A library's finding: its reproducer is an ordinary client, and its trace shows the same calls."""
import subprocess
from pathlib import Path

import pytest
from harness import verify

START = "#include <stdio.h>\n#include <stdlib.h>\n#include <string.h>\n"
LIST_HEADER = """\
struct node;
void push(struct node **head, int key);
int third(struct node **head);
"""
LIST = """\
struct node { struct node *next; int key; };
void push(struct node **head, int key)
{
    struct node *node = malloc(sizeof *node);
    if (!node)
        abort();
    *node = (struct node){*head, key};
    *head = node;
}
int third(struct node **head)
{
    int keys[3], count = 0;
    for (struct node *node = *head; node; node = node->next)
        keys[count++] = node->key;
    return count ? keys[0] : 0;
}
"""
SHAPES = """\
enum mode { PLAIN, WIDE };
typedef struct { int x; float y; } point;
struct range { long low, high, step; };
struct style { unsigned is_bold : 1; enum mode mode; const char *title; point origin; };
"""
DRAW = """\
point entry(const struct style *style, point at, struct range range, int (*choose)(int))
{
    char row[4] = "";
    if (style->mode == WIDE && style->title[0] == 'T' && style->origin.x == 3 && range.step == -9 &&
        choose(0) == -1 && !choose(1))
        row[at.x == 7 ? 4 : 0] = 1;
    return at;
}
"""
USER = """\
struct user { char *name; int age; };
struct user *user_new(const char *name)
{
    struct user *user = calloc(1, sizeof *user);
    if (!user || !(user->name = strdup(name)))
        abort();
    return user;
}
void user_free(struct user *user) { free(user->name); user->name = NULL; }
"""


def find(write, library, header=None, *words, entry="entry"):
    if header:
        write("it's a `header`.h", START + header)
    source = write("a.c", ('#include "it\'s a `header`.h"\n' if header else START) + library)
    report = verify("--reproducer=out", f"--entry={entry}", "--timeout=10", source, *words)
    return next(finding for finding in report["findings"] if finding["confirmed"])


def run_client(finding):
    assert "call_entry" not in finding["reproducer_source"]
    return run_script(finding)


def run_script(finding):
    script = Path(finding["reproducer"]).with_suffix(".sh").resolve()
    done = subprocess.run([script], cwd="/", capture_output=True, text=True, errors="replace")
    assert done.returncode not in (0, 125) and "reproducer_caveat" not in finding, done.stderr
    return done.stderr


def steps(finding):
    return [step["text"] for step in finding["trace"]]


def test_a_buffer_is_one_input_and_shows_in_its_call(write):
    finding = find(write, """int entry(const unsigned char *data, size_t size) {
        return size == 3 && data[0] == '?' && data[1] == '?' && data[2] == '/' && data[size]; }""")
    assert 'the caller calls entry("?\\?/", 3)' in steps(finding)
    assert {item["name"] for item in finding["inputs"]} == {"data", "size"}
    assert 'entry(heap_copy("?\\?/", 3), 3);' in finding["reproducer_source"]


@pytest.mark.plain_build
def test_equal_calls_are_a_loop_over_one_variable(write):
    finding = find(write, LIST, LIST_HEADER, "--", "-m32", "-std=c99", entry="third")
    assert "i++)\n        push(&head, 0);\n" in finding["reproducer_source"]
    assert "struct node {" not in finding["reproducer_source"]
    assert "stack-buffer-overflow" in run_client(finding)


@pytest.mark.plain_build
@pytest.mark.parametrize("has_header", [True, False])
def test_structs_and_callbacks(write, has_header):
    header = SHAPES + DRAW.partition("\n")[0] + ";\n"
    finding = find(write, DRAW, header) if has_header else find(write, SHAPES + DRAW)
    assert ("style.mode = WIDE;" in finding["reproducer_source"]) == has_header
    assert "the caller sets range.step = -9" in steps(finding)
    assert "stack-buffer-overflow" in run_client(finding)


@pytest.mark.plain_build
def test_a_leak_after_a_destructor_names_it_and_is_the_only_one(write):
    finding = find(write, USER, entry="user_free")
    assert "lost after `user_free`, which does not free it" in finding["message"]
    assert "16 byte(s) leaked in 1 allocation(s)" in run_client(finding)


@pytest.mark.plain_build
@pytest.mark.parametrize("library, message", [
    ("""int entry(const unsigned char *data, size_t size) {
        int sum = data[0]; while (size--) sum += data[size]; return sum; }""",
     "heap-buffer-overflow"),
    ("void entry(const char *name) { free((void *)name); }", "not malloc"),
    ("""void entry(void) { char *a = malloc(5); if (!a) return;
        a = realloc(a, 9); if (!a) abort(); free(a); }""", "5 byte(s) leaked"),
    ("""int entry(FILE *input) { char line[8], row[2] = "";
        return getc(input) == '#' && fgets(line, 8, input) && row[*line == 'x' ? 2 : 0]; }""",
     "stack-buffer-overflow"),
], ids=["empty buffer", "const buffer", "failed allocation", "stream"])
def test_client_faults(write, library, message):
    assert message in run_client(find(write, library))


@pytest.mark.plain_build
def test_other_answers_of_the_world_are_replayed(write):
    finding = find(write, """int entry(FILE *input) { char row[2] = ""; int n;
        return fscanf(input, "%d", &n) == 1 && row[n == 5 ? 2 : 0]; }""")
    assert "stack-buffer-overflow" in run_script(finding)
