"""The HTML report, in headless Chromium."""
import json
import os
import shutil
import subprocess
from html import unescape
from pathlib import Path

import pytest
from harness import HANG_SECONDS, run
from samples import DOUBLE_FREE, EXAMPLES, LIBRARY

HELPERS = """
const seen = [];
const texts = selector => [...document.querySelectorAll(selector)]
  .filter(node => node.checkVisibility()).map(node => node.textContent);
const look = selector => seen.push(texts(selector).join("\\n"));
const press = key =>
  document.body.dispatchEvent(new KeyboardEvent("keydown", {key, bubbles: true}));
const type = (id, value) => Object.assign(document.getElementById(id), {value})
  .dispatchEvent(new Event("input", {bubbles: true}));
"""


def browse(actions):
    """Opens page.html, acts on it, and returns what each `look` saw."""
    driven = Path("driven.html").resolve()
    driven.write_text(Path("page.html").read_text() + f"<script>{{{HELPERS}{actions};"
                      "document.body.textContent = JSON.stringify(seen);}</script>")
    dom = subprocess.run(
        ["chromium", "--headless", "--no-sandbox", "--disable-gpu", "--no-first-run",
         "--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND",
         "--window-size=1366,768", f"--user-data-dir={driven.parent}/profile", "--dump-dom",
         driven.as_uri()],
        capture_output=True, text=True, check=True, timeout=HANG_SECONDS).stdout
    return json.loads(unescape(dom.split("<body>")[1].split("</body>")[0]))


@pytest.mark.plain_build
def test_a_trace_is_stepped_through(write):
    run("--html=page.html", write("a.c", DOUBLE_FREE))
    fault, last_heap, first, first_heap, second = browse("""
        look('.current'); look('.heap text'); press('Home'); look('.steps [aria-current]');
        look('.heap text'); press('ArrowRight'); look('.steps [aria-current]')""")
    assert fault == "5    free(block);"
    assert "block" in last_heap and "freed" in last_heap and "freed" not in first_heap
    assert first.startswith("9") and second not in ("", first)


@pytest.mark.plain_build
def test_a_note_fits_its_pane_and_a_condition_is_shown(write):
    name = "a_name_" * 6
    source = (f"int outside(void);\nvoid unused(void) {{}}\nint main(void) {{\n"
              f"int {name} = outside();\nif ({name} == 5) /* {'wide ' * 40} */\n"
              "return *(volatile int *)0; }\n")
    run("--html=page.html", write("a.c", source))
    note, code, fits, header, side = browse("""
        press('ArrowLeft'); look('.remark'); look('.remark code');
        const [inner, outer] =
          ['.remark', '.source'].map(name => document.querySelector(name).getBoundingClientRect());
        seen.push(inner.right <= outer.right && inner.bottom <= outer.bottom);
        look('header'); look('nav h3, nav .assumption')""")
    assert (note, code, fits) == (f"{name} == 5 is true", f"{name} == 5", True)
    assert "1 of 2 functions examined" in header
    assert "A proof holds only if\noutside " in side and "Functions not reached\nunused" in side


@pytest.mark.plain_build
def test_a_proof_shows_its_invariants(write):
    run("--html=page.html", EXAMPLES / "queue.c")
    sentences, pictures = browse("""
        look('.steps .row'); let all = [];
        for (const _ of texts('.steps .row')) { all.push(texts('.heap text')); press('ArrowDown'); }
        seen.push(all.join())""")
    assert "queue.first: a doubly linked list of" in sentences
    assert "doubly linked list" in pictures and "previous" in pictures


@pytest.mark.plain_build
def test_filters(write):
    run("--html=page.html", write("a.c", LIBRARY))
    everything, by_kind, by_verdict, by_text, heading = browse("""
        look('nav .row'); type('kind', 'leak'); look('nav .row'); type('kind', '');
        type('verdict', 'safe'); look('nav .row'); type('verdict', '');
        type('search', 'SECOND'); look('nav .row'); press('j'); look('h2')""")
    assert [len(rows.splitlines()) for rows in (everything, by_kind, by_verdict, by_text)] == \
        [6, 2, 1, 2]
    assert "fine" in by_verdict and heading == "unsafe second"


@pytest.mark.plain_build
def test_source_text_stays_text_and_graphviz_is_optional(write):
    markup = "</script><!-- <img src=x> &amp;"
    source = write("<b>.c", f"// {markup}\n{DOUBLE_FREE}")
    os.mkdir("bin")
    os.symlink(shutil.which("clang-19"), "bin/clang-19")
    done = run("--html=page.html", source, env={**os.environ, "PATH": os.path.abspath("bin")})
    shown, heap, markup_elements = browse("look('.source div'); look('.heap'); look('img, b')")
    assert done.returncode == 1 and "Graphviz" in done.stderr and "Graphviz" in heap
    assert markup in shown and not markup_elements


def test_the_page_refers_to_nothing_outside(write):
    run("--html=page.html", write("a.c", DOUBLE_FREE))
    page = Path("page.html").read_text()
    assert "default-src 'none'" in page and "\\u003csvg" in page
    assert " src=" not in page and " href=" not in page


@pytest.mark.plain_build
def test_a_proof_shows_its_contract_and_invariant(write):
    run("--html=page.html", "--entry=dial_step", write("a.c", """struct dial { int at; };
        void dial_init(struct dial *d) { d->at = 0; }
        void dial_step(struct dial *d, char seen[static 4]) { seen[d->at] = 1; d->at = 3; }"""))
    words, = browse("look('p')")
    assert "contract of dial_step d: object; seen: 4 elements" in words
    assert "struct dial: 0 <= at <= 3" in words
