"""Options, help, and the refusal of bad input."""
import os
import re
import subprocess

import pytest
from harness import refusal, run, verify
from samples import SAFE


def test_version():
    assert re.fullmatch(r"memprove \d+\.\d+\.\d+\n", run("--version").stdout)


def test_help_manual_and_completion_name_the_same_options():
    options = set(re.findall(r"^  (?:-\w, )?(--[\w-]+)", run("--help").stdout, re.M))
    manual = run("--manual").stdout.replace("\\-", "-")
    completed = subprocess.run(
        ["bash", "-c", run("--completion").stdout + '_memprove m -- x; echo ${COMPREPLY[@]}'],
        capture_output=True, text=True, check=True).stdout
    assert {"--check", "--html", "--shard"} <= options
    assert set(re.findall(r"\\fB(--[\w-]+)\\fR", manual)) == set(completed.split()) == options


@pytest.mark.parametrize("previous, word, expected", [
    ("--format", "s", "sarif"), ("--check", "leak,un", "leak,uninit"),
    ("x", "--rep", "--reproducer")])
def test_completion_of_values(previous, word, expected):
    script = run("--completion").stdout + f"_memprove memprove {word} {previous}; echo $COMPREPLY"
    assert subprocess.check_output(["bash", "-c", script], text=True).strip() == expected


@pytest.mark.parametrize("words, cause", [
    ([], "no input"),
    (["--frobnicate", "a.c"], "unknown option --frobnicate"),
    (["-DX", "a.c"], "go after --"),
    (["a.c", "--timeout"], "--timeout needs SECONDS"),
    (["a.c", "--timeout", "nan"], "--timeout takes"),
    (["a.c", "--check", "deref,,leak"], "--check takes"),
    (["a.c", "--format", "xml"], "text|json|sarif"),
    (["a.c", "--shard", "3/2"], "--shard takes"),
    (["a.c", "--thresholds", "2,2"], "--thresholds takes"),
    (["a.c", "--jobs", "0"], "--jobs takes"),
    (["a.c", "--entry", "absent"], "--entry absent"),
    (["a.c", "--clang", "no-such-clang"], "no-such-clang"),
    (["a.c", "--witness", "w.yml"], "--witness needs"),
    (["a.c", "--output", "a.c"], "also an input"),
    (["a.c", "--html", "absent/page.html"], "absent/page.html"),
    (["a.c", "--dot", "a.c"], "cannot write a.c"),
    (["a.c", "--baseline", "a.c"], "not JSON"),
    (["absent.c"], "absent.c"),
    (["-p", "."], "compile_commands.json"),
])
def test_bad_usage_names_its_cause(write, words, cause):
    write("a.c", SAFE)
    assert cause in refusal(*words)


@pytest.mark.parametrize("name, contents, cause", [
    ("a.c", "int main(void) { return x; }", "a.c:1:25: error"),
    ("a.c", "", "nothing to verify"),
    ("a.bc", "BC", "a.bc"),
    ("a.ll", "define nonsense", "a.ll"),
    ("a.dll", "MZ", "a.dll"),
])
def test_bad_input_names_its_cause(write, name, contents, cause):
    assert cause in refusal(write(name, contents))


def test_cut_bitcode_is_refused(write):
    subprocess.run(["clang-19", "-g", "-c", "-emit-llvm", write("a.c", SAFE)], check=True)
    assert verify("a.bc")["verdict"] == "safe"
    os.truncate("a.bc", os.path.getsize("a.bc") // 8 * 4)
    assert "a.bc" in refusal("a.bc")


def test_folder_is_refused(write):
    write("folder.c/a.c", SAFE)
    assert "folder.c" in refusal("folder.c")


@pytest.mark.parametrize("search, idle", [("abstract", "exact_steps"), ("exact", "abstract_steps")])
def test_one_search_alone(write, search, idle):
    (entry,) = verify(write("a.c", SAFE), f"--search={search}", "--precision=99")["entries"]
    assert (entry["verdict"], entry["stats"][idle]) == ("safe", 0)
