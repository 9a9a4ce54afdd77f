"""Invariants in words, graphs, and reproducers."""
import subprocess
from pathlib import Path

import pytest
from harness import run, verify
from samples import DOUBLE_FREE, EXAMPLES

START = """\
#include <assert.h>
#include <memprove.h>
#include <stdlib.h>
#include <string.h>
int __VERIFIER_nondet_int(void);
#define any __VERIFIER_nondet_int
struct node { struct node *next, *previous; int key; };
"""
BUILD_LIST = """\
    struct node *head = NULL;
    while (any()) {
        struct node *node = calloc(1, sizeof *node);
        if (!node)
            abort();
        node->next = head;
        if (head && BACK_LINKS)
            head->previous = node;
        head = node;
    }
    memprove_plot("../a <b> \\"list\\" \\\\N");
    for (struct node *next; head; head = next) {
        next = head->next;
        free(head);
    }
"""


def with_main(body):
    return f"{START}int main(void)\n{{\n{body}\nreturn 0;\n}}\n"


@pytest.mark.parametrize("back_links, shape", [(0, "singly"), (1, "doubly")])
def test_invariants_in_words(write, back_links, shape):
    output = run("--invariants", write("a.c", with_main(BUILD_LIST)), "--",
                 f"-DBACK_LINKS={back_links}").stdout
    assert "a.c:11:" in output and "invariant of the loop in main" in output
    assert f"`head`: a {shape} linked list of " in output and " or more `struct node`" in output


def test_graphs(write):
    verify("--dot=graphs", write("a.c", with_main(BUILD_LIST)), "--", "-DBACK_LINKS=1")
    graphs = {path.name: subprocess.check_output(["dot", "-Tsvg", path], text=True)
              for path in Path("graphs").iterdir()}
    plots = "".join(svg for name, svg in graphs.items() if name.startswith("plot-"))
    assert any(name.startswith("invariant-") for name in graphs)
    for label in ("+ DLS", "0, fst", "previous", "size=24", "a &lt;b&gt; &quot;list&quot; \\N"):
        assert label in plots


def test_graph_of_a_finding(write):
    verify("--dot=graphs", write("a.c", DOUBLE_FREE))
    assert "invalid" in Path("graphs/finding-1-double-free.dot").read_text()


def reproduce(*words):
    (finding,) = verify("--reproducer=out", *words)["findings"]
    script = Path(finding["reproducer"]).with_suffix(".sh").resolve()
    done = subprocess.run([script], cwd="/", capture_output=True, text=True, errors="replace")
    assert done.returncode not in (0, 125), done.stderr
    return done.stderr


@pytest.mark.plain_build
@pytest.mark.parametrize("body, words, message", [
    ("char *a = malloc(1), *b = malloc(1); if (a) *b = 1; free(a); free(b);", [], "SEGV"),
    ("char *a = calloc(4, 1); if (a) a[any() == -7 ? 4 : 0] = 1; free(a);", ["--", "-m32"],
     "heap-buffer-overflow"),
    ("int *p; { int x = 1; p = &x; } if (any() == 3) return *p;", [], "use-after-scope"),
    ("char *a = malloc(1); if (a && any() == 5) a = 0; while (!any()); free(a);", [],
     "detected memory leaks"),
    ("char *a = malloc(1); if (a && any() == 5) for (a = 0;;) body++; free(a);", [],
     "detected memory leaks"),
    ("static char *a; a = malloc(1); if (any() != 5) free(a);", ["--check=cleanup"],
     "detected memory leaks"),
    ('char a[9] = "12345678"; memcpy(a + (any() == 2 ? 1 : 4), a, 4);', [], "param-overlap"),
    ('memprove_plot(0); assert(memprove_input("n", 8, 1) != -3);', [], "Assertion"),
    ("int *a = malloc(4); if (a && !*a) free(a); free(a);", [], "double-free"),
    ("int outside(void); if (outside() == 77) free(&body);", [], "not malloc"),
])
def test_reproducer(write, body, words, message):
    assert message in reproduce(write("a.c", "int body;\n" + with_main(body)), *words)


@pytest.mark.plain_build
@pytest.mark.parametrize("start", ["1", "0"])
def test_reproducer_of_an_access_before_the_first_global(write, start):
    source = f"long first[2] = {{{start}}};\nint main(void) {{ long *p = first; return p[-1]; }}\n"
    assert "global-buffer-overflow" in reproduce(write("a.c", source))


def test_a_reproducer_that_needs_a_huge_block_says_so(write):
    source = write("a.c", with_main("char *a = malloc(1UL << 50); free(a); free(a);"))
    (finding,) = verify("--reproducer=out", source)["findings"]
    assert f"an allocation of {1 << 50} bytes" in finding["reproducer_caveat"]


def test_an_allocation_that_fails_after_a_leak_is_not_among_its_inputs(write):
    body = "char *a = malloc(1); a = 0; if (!(a = malloc(2))) abort(); while (any()); free(a);"
    (finding,) = verify(write("a.c", with_main(body)))["findings"]
    assert finding["kind"] == "leak"
    assert not any(i["kind"] == "allocation" and i["value"] for i in finding["inputs"])


@pytest.mark.plain_build
def test_reproducer_of_a_list(write):
    assert "heap-use-after-free" in reproduce(EXAMPLES / "remove_all.c")


@pytest.mark.plain_build
def test_reproducer_keeps_names_and_flags_as_text(write):
    source = write("it's $(a) `b`\n*/.c/x\\.c", DOUBLE_FREE)
    assert "double-free" in reproduce(source, "--", "-DWORDS=a; b \"c\" 'd'")


def test_no_reproducer_says_why(write):
    subprocess.run(["clang-19", "-g", "-c", "-emit-llvm", write("a.c", DOUBLE_FREE)], check=True)
    assert "no reproducer: a.bc is not C source" in run("--reproducer=out", "a.bc").stdout


@pytest.mark.plain_build
def test_reproducer_of_arguments_to_main(write):
    source = write("a.c", "int main(int count, char **words)\n{\nchar kept[2];\n"
                          "if (count == 3 && words[2][0] == 'x' && words[2][1])\n"
                          "    kept[count] = 0;\n}\n")
    assert "stack-buffer-overflow" in reproduce(source)


@pytest.mark.plain_build
@pytest.mark.parametrize("library, message", [
    ("""int mode;
        void set_mode(int value) { mode = value; }
        void entry(struct node *list, int key, int (*test)(int)) {
            if (mode == 4 && list->next && list->next->key == key + 9 && test(key) == -2)
                free(list->next);
            if (mode == 4 && list->next) list->next->key = 0;
        }""", "heap-use-after-free"),
    ("""struct stack { int count, items[2]; };
        struct stack *create(void) { return calloc(1, sizeof(struct stack)); }
        void push(struct stack *stack, int item) { if (stack->count < 2) stack->count++; }
        void entry(struct stack *stack) { stack->items[stack->count] = 0; }""",
     "heap-buffer-overflow"),
], ids=["given memory", "call sequence"])
def test_reproducer_of_a_library_entry(write, library, message):
    assert message in reproduce(write("a.c", START + library), "--entry=entry")
