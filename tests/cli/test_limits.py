"""Time and memory limits, signals, and workers that die."""
import json
import os
import signal
import subprocess
import time
from pathlib import Path

import pytest
from harness import HANG_SECONDS, MEMPROVE, confirmed, verdicts, verify
from samples import ENDLESS, SAFE

FINE = "void fine(void) {}\n"


def wait_for(condition):
    deadline = time.monotonic() + HANG_SECONDS
    while not (value := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return value


def children(process):
    try:
        return [*map(int, Path(f"/proc/{process}/task/{process}/children").read_text().split())]
    except OSError:
        return []


def is_running(process):
    try:
        return Path(f"/proc/{process}/stat").read_text().rsplit(")")[-1].split()[0] != "Z"
    except OSError:
        return False


def start(*words):
    os.mkdir("temporary")
    return subprocess.Popen([MEMPROVE, "--format=json", *words], stdout=subprocess.PIPE,
                            stderr=subprocess.PIPE, text=True,
                            env={**os.environ, "TMPDIR": os.path.abspath("temporary")},
                            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))


def wait_for_analysis(process):
    """The loader and its worker, which has begun to log."""
    assert process.stderr.readline()
    (loader,) = children(process.pid)
    return [loader, *children(loader)]


@pytest.fixture
def hanging_clang(write):
    script = write("clang", "#!/bin/sh\necho $$ > new\nmv new clang.pid\nexec sleep 999\n")
    script.chmod(0o755)
    return f"--clang={script.resolve()}"


def test_a_timeout_costs_one_entry(write):
    report = verify(write("a.c", ENDLESS + FINE), "--timeout=3")
    assert verdicts(report) == {"endless": "unknown", "fine": "safe"}
    assert "--timeout" in report["reason"]


def test_a_timeout_keeps_the_findings(write):
    source = ENDLESS + "int main(void) { char a[4]; memcpy(a, a + 1, 2); return endless(); }\n"
    report = verify(write("a.c", source), "--timeout=3", "--", "-include", "string.h")
    assert confirmed(report) == [("overlap", 10)]


def test_the_memory_limit_gives_unknown(write):
    report = verify(write("a.c", ENDLESS), "--memory=1")
    assert report["verdict"] == "unknown" and "--memory" in report["reason"]


def test_a_timeout_ends_clang(write, hanging_clang):
    report = verify(write("a.c", SAFE), hanging_clang, "--timeout=1")
    assert report["verdict"] == "unknown" and "compiling" in report["reason"]
    assert not Path("clang.pid").exists() or not is_running(int(Path("clang.pid").read_text()))


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_while_compiling_leaves_nothing(write, hanging_clang, number):
    with start(write("a.c", SAFE), hanging_clang) as process:
        wait_for(Path("clang.pid").exists)
        process.send_signal(number)
        assert process.wait(HANG_SECONDS) == -number
    assert not is_running(int(Path("clang.pid").read_text())) and not os.listdir("temporary")


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
def test_a_signal_while_verifying_leaves_nothing(write, number):
    with start(write("a.c", ENDLESS), "-v", "--timeout=999", "-o", "report.json") as process:
        workers = wait_for_analysis(process)
        process.send_signal(number)
        assert process.wait(HANG_SECONDS) == -number and len(workers) == 2
    wait_for(lambda: not any(map(is_running, workers)))
    assert sorted(os.listdir()) == ["a.c", "temporary"] and not os.listdir("temporary")


def test_a_crash_costs_one_entry(write):
    with start(write("a.c", ENDLESS + FINE), "-v", "-j1", "--timeout=999") as process:
        os.kill(wait_for_analysis(process)[1], signal.SIGABRT)
        report = json.loads(process.communicate(timeout=HANG_SECONDS)[0])
    assert verdicts(report) == {"endless": "unknown", "fine": "safe"}
    assert "internal fault" in report["reason"]


def test_a_crash_of_the_only_entry_is_an_internal_fault(write):
    with start(write("a.c", ENDLESS), "-v", "--timeout=999") as process:
        os.kill(wait_for_analysis(process)[1], signal.SIGABRT)
        assert "internal fault" in process.communicate(timeout=HANG_SECONDS)[1]
    assert process.returncode == 4
