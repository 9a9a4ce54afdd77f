"""SV-COMP's properties, task files and witnesses."""
import hashlib
from pathlib import Path

import pytest
import yaml
from harness import refusal, run
from samples import DOUBLE_FREE, SAFE

FORMULAS = {"safety": ["G valid-free", "G valid-deref", "G valid-memtrack"],
            "cleanup": ["G valid-memcleanup"], "reach": ["G ! call(reach_error())"],
            "termination": ["F end"]}
START = "#include <assert.h>\n#include <stdlib.h>\nvoid reach_error(void) {}\nchar *kept;\n"


@pytest.fixture(autouse=True)
def properties(write):
    for name, formulas in FORMULAS.items():
        write(f"{name}.prp", "".join(f"CHECK( init(main()), LTL({f}) )\n" for f in formulas))


def answer(*words):
    return run(*words).stdout.splitlines()[-1]


@pytest.mark.parametrize("name, body, expected", [
    ("safety", "kept = malloc(1); *kept = 1;", "TRUE"),
    ("safety", "assert(kept);", "TRUE"),
    ("safety", "kept = malloc(1); kept[1] = 1;", "FALSE(valid-deref)"),
    ("safety", "free(&kept);", "FALSE(valid-free)"),
    ("safety", "kept = malloc(1); kept = 0; *kept = 1;", "FALSE(valid-memtrack)"),
    ("safety", '__asm__ volatile("stosb" ::: "memory");', "UNKNOWN"),
    ("cleanup", "free(malloc(1));", "TRUE"),
    ("cleanup", "kept = malloc(1);", "FALSE(valid-memcleanup)"),
    ("cleanup", "kept = malloc(1); abort();", "FALSE(valid-memcleanup)"),
    ("cleanup", "kept = malloc(1); assert(!kept);", "FALSE(valid-memcleanup)"),
    ("reach", "if (!malloc(1)) reach_error();", "TRUE"),
    ("reach", "assert(kept); reach_error();", "TRUE"),
    ("reach", "if (!kept) reach_error();", "FALSE(unreach-call)"),
])
def test_answer(write, name, body, expected):
    source = write("a.c", f"{START}int main(void) {{ {body} return 0; }}\n")
    assert answer(f"--property={name}.prp", source) == expected


@pytest.mark.parametrize("model, expected", [("ILP32", "TRUE"), ("LP64", "FALSE(valid-deref)")])
def test_task_file_sets_property_and_data_model(write, model, expected):
    write("tasks/a.c", START + "int main(void) { kept = malloc(4); *(long *)kept = 1; }")
    task = write("tasks/a.yml", f"""\
format_version: '2.0'
input_files: 'a.c'
properties:
  - property_file: ../termination.prp
  - property_file: ../safety.prp
options:
  language: C
  data_model: {model}
""")
    assert answer(task) == expected


def test_violation_witness(write):
    run("--property=safety.prp", "--witness=w.yml", write("a.c", DOUBLE_FREE))
    (witness,) = yaml.safe_load(Path("w.yml").read_text())
    given, target = (item["segment"][0]["waypoint"] for item in witness["content"])
    assert witness["entry_type"] == "violation_sequence"
    assert witness["metadata"]["format_version"] == "2.0"
    assert witness["metadata"]["task"]["input_file_hashes"] == \
        {"a.c": hashlib.sha256(DOUBLE_FREE.encode()).hexdigest()}
    assert (given["type"], given["constraint"]["value"]) == ("function_return", "\\result == 42")
    assert (given["location"]["line"], given["location"]["column"]) == (10, 31)
    assert (target["type"], target["location"]["line"]) == ("target", 5)


def test_correctness_witness(write):
    run("--property=safety.prp", "--witness=w.yml", write("a.c", SAFE))
    assert yaml.safe_load(Path("w.yml").read_text())[0]["entry_type"] == "invariant_set"


def test_other_properties_and_bad_tasks_are_refused(write):
    assert "not one of the properties" in refusal("--property=termination.prp", write("a.c", SAFE))
    assert "line 2" in refusal(write("a.yml", "a: [\n"))
    assert "input_files" in refusal(write("a.yml", "format_version: '2.0'\n"))
