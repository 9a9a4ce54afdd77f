"""Time and memory limits, signals, and workers that die."""
import json
import os
import pty
import signal
import subprocess
import time
from pathlib import Path

import pytest
from harness import HANG_SECONDS, MEMPROVE, confirmed, verdicts, verify
from samples import ENDLESS, SAFE

FINE = "void fine(void) {}\n"
# Two findings at once, and then so many branches that go one way that the searches keep hoping.
HOPEFUL = ENDLESS + "".join([
    "#include <string.h>\nint never;\nint main(void) {\n    char a[4];\n",
    "    memcpy(a, a + 1, 2);\n" * 2, "    if (never) return 1;\n" * 120,
    "    return endless();\n}\n"])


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


def start(*words, stderr=subprocess.PIPE):
    os.mkdir("temporary")
    return subprocess.Popen([MEMPROVE, "--format=json", *words], stdout=subprocess.PIPE,
                            stderr=stderr, text=True,
                            env={**os.environ, "TMPDIR": os.path.abspath("temporary"),
                                 "TERM": "xterm"},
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


@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGABRT])
def test_a_killed_worker_keeps_its_findings_out_of_the_cache(write, number):
    with start(write("a.c", HOPEFUL), "-v", "--timeout=999", "--cache=kept") as process:
        for _ in range(2):
            next(line for line in process.stderr if "confirmed" in line)
        os.kill(children(*children(process.pid))[0], number)
        report = json.loads(process.communicate(timeout=HANG_SECONDS)[0])
    assert process.returncode == 1 and ("overlap", 14) in confirmed(report)
    assert not any(b"outcome" in path.read_bytes() for path in Path("kept/values").iterdir())


def test_a_terminal_shows_findings_and_an_interruption_reports_them(write):
    source = FINE + "void twice(void) { char *p = malloc(1); free(p); free(p); }\n" + ENDLESS
    terminal, screen = pty.openpty()
    words = [write("a.c", source + "void late(void) {}\n"), "-j1", "--timeout=999"]
    with start(*words, "--", "-include", "stdlib.h", stderr=screen) as process:
        os.close(screen)
        shown = b""
        while b"found a.c:2: double-free" not in shown or b"[2/4]" not in shown:
            shown += os.read(terminal, 1000)
        process.send_signal(signal.SIGINT)
        report = json.loads(process.communicate(timeout=HANG_SECONDS)[0])
    os.close(terminal)
    assert process.returncode == -signal.SIGINT and report["interrupted"]
    assert verdicts(report) == {"fine": "safe", "twice": "unsafe", "endless": "unknown",
                                "late": "unknown"}
    assert "interrupted" in report["entries"][-1]["reason"]


@pytest.mark.plain_build
def test_with_a_total_time_each_entry_has_a_turn_before_any_has_two(write):
    words = [write("a.c", ENDLESS + FINE), "-v", "-j1", "--total-time=999"]
    with start(*words) as process:
        next(line for line in process.stderr if "a turn of" in line)
        process.send_signal(signal.SIGTERM)
        report = json.loads(process.communicate(timeout=HANG_SECONDS)[0])
    assert verdicts(report) == {"endless": "unknown", "fine": "safe"}
    assert "raise --total-time" in report["reason"]


def test_the_total_time_ends_clang(write, hanging_clang):
    report = verify(write("a.c", SAFE), hanging_clang, "--total-time=0.1")
    assert report["verdict"] == "unknown" and "--total-time" in report["reason"]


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
