"""Places in witnesses and SARIF. In the programs, « and » mark where one starts and ends."""
import json
from pathlib import Path

import pytest
import yaml
from harness import run

START = """\
#include <stdlib.h>
#define ID(x) x
#define each(i) \\
    for (int i = 0; i < 1; i++)
int __VERIFIER_nondet_int(void);
struct pair { int a, b; } *none;
int main(void)
{
    int x = 0, *p = 0;
"""


def marked_place(source, mark):
    before = source[:source.index(mark)].replace("«", "")
    return before.count("\n") + 1, len(before) - before.rfind("\n")


def write_marked(write, source, name="a.c"):
    return write(name, source.replace("«", "").replace("»", ""))


def waypoints(write, source, name="a.c"):
    write("safety.prp", "CHECK( init(main()), LTL(G valid-deref) )\n")
    run("--property=safety.prp", "--witness=w.yml", write_marked(write, source, name))
    (witness,) = yaml.safe_load(Path("w.yml").read_text())
    places = [item["segment"][0]["waypoint"]["location"] for item in witness["content"]]
    assert {place["file_name"] for place in places} == {name}
    return [(place["line"], place["column"]) for place in places]


@pytest.mark.parametrize("body", [
    "x = 1; «x =\n 2 +\n none->b;",
    'x = sizeof "é;}"; /* ; */ «x = /* { */ // ;\n *p;',
    "if (x) x++; else «x = *p;",
    "if (!x) «(x) = (int)*p;",
    "«if (!x &&\n *p) x++;",
    "for (x = 0; x < 1;\n «x += *p);",
    "do x++; while («x +\n *p);",
    "switch (x) { case 1 ? 0 : 2: again: «x = x ? 1 : *p; }",
    "{ x++; } «struct pair q[] = {{1, 2},\n {3, *p}};",
    "«x = (struct pair){1, 2}.a +\n (struct pair){*p}.a;",
    "each(i) «x =\n *p;",
    "«return\n#if 1\n *p;\n#endif",
])
def test_the_target_is_the_start_of_its_statement(write, body):
    source = f"{START}{body}\n}}\n"
    assert waypoints(write, source) == [marked_place(source, "«")]


@pytest.mark.parametrize("call", [
    "__VERIFIER_nondet_int(\n /* ) */ »)", "(__VERIFIER_nondet_int)(»)",
    "ID(1 + __VERIFIER_nondet_int(»))", '(sizeof "ü", __VERIFIER_nondet_int (»))'])
def test_a_call_is_at_its_closing_parenthesis(write, call):
    source = f"{START}if ({call} == 3)\n «*p = 1;\n}}\n"
    assert waypoints(write, source) == [marked_place(source, "»"), marked_place(source, "«")]


def test_a_witness_counts_the_lines_of_the_task_itself(write):
    source = ('# 1 "original.c"\nint __VERIFIER_nondet_int(void);\nint main(void) {\n#line 40\n'
              'int x = __VERIFIER_nondet_int(»);\n# 7 "other.h" 1\nif (x)\n «x =\n *(int *)0;\n}\n')
    assert waypoints(write, source, "a.i") == [marked_place(source, "»"), marked_place(source, "«")]


def sarif_result(path):
    (result,) = json.loads(run("--format=sarif", path).stdout)["runs"][0]["results"]
    return result


@pytest.mark.parametrize("body", [
    'x = sizeof "é𝄞" + «*(int *)p» + 1;', "x = none->«b» + 1;", "x = «p[x +\n 1]», x++;",
    "*p «= abs(x +\n 1) + 2»;", "«free(\n&x)»;"])
def test_a_sarif_region_spans_the_operation(write, body):
    source = f"{START}{body}\n}}\n"
    result = sarif_result(write_marked(write, source))
    region = result["locations"][0]["physicalLocation"]["region"]
    assert (region["startLine"], region["startColumn"]) == marked_place(source, "«")
    assert (region["endLine"], region["endColumn"]) == marked_place(source, "»")


def test_a_byte_order_mark_is_no_column(write):
    source = "int main(void) { return «*(int *)0»; }"
    result = sarif_result(write_marked(write, "\ufeff" + source))
    region = result["locations"][0]["physicalLocation"]["region"]
    assert (region["startColumn"], region["endColumn"]) == (25, 34)


def line_hash(contents, line):
    lines = contents.decode(errors="replace").replace("\r\n", "\n").split("\n")

    def polynomial(index):
        rest = "\n".join(lines[index:]).replace(" ", "").replace("\t", "") + "\uffff"
        units = memoryview(rest.encode("utf-16-le")).cast("H")[:100]
        return sum(unit * 37 ** (99 - i) for i, unit in enumerate(units)) % 2 ** 64

    hashes = [polynomial(index) for index in range(line)]
    return f"{hashes[-1]:x}:{hashes.count(hashes[-1])}"


REPEATED = b"\tif (x++) return *p; /* " + b"-" * 100 + b" */\r\n"


@pytest.mark.parametrize("body, line, ordinal", [
    ("return *p; /* é𝄞 */\n".encode() + b"/* \xe9 \xf0\x9d\x84 \xed\xa0\x80 \xe2\x82 */", 10, 1),
    (REPEATED * 2, 11, 2)], ids=["encodings", "repeated line"])
def test_sarif_has_the_line_hash_of_github(write, body, line, ordinal):
    contents = START.encode() + body + b"}\n"
    write("a.c", "").write_bytes(contents)
    found = sarif_result("a.c")["partialFingerprints"]["primaryLocationLineHash"]
    assert found == line_hash(contents, line) and found.endswith(f":{ordinal}")
