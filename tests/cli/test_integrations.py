"""The GitHub action and the CMake module."""
import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest
import yaml
from harness import BUILD, MEMPROVE, ROOT, run
from samples import DOUBLE_FREE, SAFE

pytestmark = pytest.mark.plain_build

ACTION_FOLDER = ROOT / "integrations/github"
ACTION = yaml.safe_load((ACTION_FOLDER / "action.yml").read_text())
UNDECIDED = 'int main(void) { __asm__ volatile("stosb" ::: "memory"); }\n'


def run_action(**given):
    """Runs the verifying step as a runner would. Returns the process and the step's outputs."""
    inputs = {name: about["default"] for name, about in ACTION["inputs"].items()}
    inputs |= {"memprove": str(MEMPROVE)} | {k.replace("_", "-"): v for k, v in given.items()}
    (step,) = (step for step in ACTION["runs"]["steps"] if step.get("id") == "verify")
    variables = {name: re.sub(r"\$\{\{ inputs\.(\S+) }}", lambda found: inputs[found[1]], value)
                 for name, value in step["env"].items()}
    outputs = Path("outputs")
    outputs.write_text("")
    done = subprocess.run(
        ["bash", "-e", "-c", step["run"]], capture_output=True, text=True,
        env={**os.environ, **variables, "GITHUB_ACTION_PATH": str(ACTION_FOLDER),
             "GITHUB_OUTPUT": str(outputs), "GITHUB_WORKSPACE": ".", "RUNNER_TEMP": "."})
    return done, outputs.read_text()


@pytest.mark.parametrize("source, fail_on, status, exit_status", [
    (SAFE, "unknown", 0, 0), (DOUBLE_FREE, "unsafe", 1, 1), (DOUBLE_FREE, "never", 1, 0),
    (UNDECIDED, "unsafe", 2, 0), (UNDECIDED, "unknown", 2, 2)],
    ids=["safe", "unsafe", "unsafe allowed", "unknown allowed", "unknown"])
def test_the_action_fails_as_it_is_told(write, source, fail_on, status, exit_status):
    done, outputs = run_action(files=str(write("a.c", source)), fail_on=fail_on)
    verdict = ["safe", "unsafe", "unknown"][status]
    log = json.loads(Path("memprove.sarif").read_text())["runs"][0]
    assert (done.returncode, outputs) == (exit_status, f"status={status}\n")
    assert log["properties"]["verdict"] == verdict and f"\n{verdict}:" in done.stdout


def test_the_action_takes_a_baseline_and_keeps_its_inputs_as_text(write):
    name = str(write("my $(touch made) *.c", DOUBLE_FREE.replace("42", "ANSWER")))
    run(name, "--format=json", "-o", "old.json", "--", "-DANSWER=42")
    done, outputs = run_action(files=f"\n{name}\n", compiler_flags="-DANSWER=40 + 2\n",
                               options="--timeout=20\n--malloc-never-fails", baseline="old.json")
    assert (done.returncode, outputs) == (0, "status=0\n") and "1 in the baseline" in done.stdout
    assert not Path("made").exists()
    assert not any("${{" in step.get("run", "") for step in ACTION["runs"]["steps"])


def test_the_action_fails_on_bad_input(write):
    done, outputs = run_action(files="missing.c", fail_on="never")
    assert done.returncode and not outputs and "missing.c" in done.stderr
    assert "fail-on must be" in run_action(files="a.c", fail_on="sometimes")[0].stdout


def test_actionlint_accepts_the_action_and_its_workflow(write):
    actionlint = shutil.which("actionlint") or shutil.which(ROOT / "build-tools/bin/actionlint")
    if not actionlint:
        pytest.skip("actionlint is not installed; tools/install-actionlint does so with micromamba")
    write(".git/HEAD", "")
    write(".github/workflows/example.yml", (ACTION_FOLDER / "example-workflow.yml").read_text())
    shutil.copytree(ACTION_FOLDER, "tools/memprove/integrations/github")
    # It reads only an action's inputs, so the steps are checked as those of a workflow.
    inputs = {name: {"type": "string"} for name in ACTION["inputs"]}
    write(".github/workflows/steps.yml", yaml.safe_dump({
        "on": {"workflow_call": {"inputs": inputs}},
        "jobs": {"steps": {"runs-on": "ubuntu-latest", "steps": ACTION["runs"]["steps"]}}}))
    done = subprocess.run([actionlint], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


PROJECT = """\
cmake_minimum_required(VERSION 3.20)
project(demo C)
add_subdirectory(early)
find_package(Memprove REQUIRED)
memprove_add_target(OPTIONS --html "page & 1.html")
memprove_add_target(NAME lenient ALLOW_UNKNOWN)
add_custom_command(OUTPUT size.h COMMAND ${CMAKE_COMMAND} -E copy ${CMAKE_SOURCE_DIR}/size.in size.h
                   DEPENDS size.in)
add_executable(demo main.c size.h)
target_include_directories(demo PRIVATE ${CMAKE_BINARY_DIR})
target_link_libraries(demo early)
"""


@pytest.mark.parametrize("generator", ["Ninja", "Unix Makefiles"])
def test_the_installed_cmake_module_adds_a_target(write, tmp_path, generator):
    subprocess.run(["cmake", "--install", BUILD, "--component", "cmake", "--prefix", "prefix"],
                   check=True)
    os.mkdir("prefix/bin")
    os.symlink(MEMPROVE, "prefix/bin/memprove")
    write("my demo/CMakeLists.txt", PROJECT)
    write("my demo/early/CMakeLists.txt", "add_library(early index.c)\n")
    write("my demo/early/index.c", "int last(void) { return 3; }\n")
    write("my demo/main.c", '#include "size.h"\nint last(void);\n'
                            "int main(void) { char b[SIZE]; b[last()] = 1; MORE; }\n")
    write("my demo/size.in", "")
    subprocess.run(["cmake", "-S", "my demo", "-B", "out", "-G", generator,
                    f"-DCMAKE_PREFIX_PATH={tmp_path}/prefix"], check=True)

    def build(target, size, more=""):
        write("my demo/size.in", f"#define SIZE {size}\n#define MORE {more}\n")
        Path("out/size.h").unlink(missing_ok=True)
        return subprocess.run(["cmake", "--build", "out", "--target", target],
                              capture_output=True, text=True)

    proved = build("memprove", 4)
    assert proved.returncode == 0 and "\nsafe: " in proved.stdout, proved.stdout + proved.stderr
    assert Path("my demo/page & 1.html").is_file()
    faulty = build("lenient", 3)
    assert faulty.returncode and "[out-of-bounds]" in faulty.stdout
    undecided = '__asm__ volatile("stosb" ::: "memory")'
    assert build("lenient", 4, undecided).returncode == 0
    assert build("memprove", 4, undecided).returncode
