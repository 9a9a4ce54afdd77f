"""A long search on several cores. Here each counts as long from its start."""
import json
import os
import signal
import subprocess
from contextlib import suppress

from harness import HANG_SECONDS, MEMPROVE, ROOT, run
from test_limits import children, is_running, wait_for

PROGRAMS = ROOT / "tests" / "programs"
EAGER = {**os.environ, "MEMPROVE_EAGER_HELPERS": "1"}
SCANNER = """unsigned char __VERIFIER_nondet_uchar(void);
int main(void)
{
    char seen[6];
    int count = 0;
    for (int i = 0; i < 40; i++) {
        unsigned char c = __VERIFIER_nondet_uchar();
        if (c == "memprove"[count])
            seen[count++] = 1;
        else if (c & 1)
            count = 0;
        else if (c & 2)
            count = 0;
        else
            count = 0;
    }
    return count;
}
"""


def report_and_log(*words):
    done = run("--format=json", "-v", *words, env=EAGER)
    report = json.loads(done.stdout)
    del report["stats"], report["entries"][0]["stats"]["analysis_seconds"]
    return report, done.stderr


def start(*words, **variables):
    return subprocess.Popen([MEMPROVE, "--format=json", "-v", "-j2", *words], text=True,
                            env=EAGER | variables, pipesize=4096, stdout=subprocess.PIPE,
                            stderr=subprocess.PIPE)


def helpers_after(process, words):
    next(line for line in process.stderr if words in line)
    return [helper for loader in children(process.pid) for worker in children(loader)
            for helper in children(worker)]


def test_the_fuzzer_finds_the_same_with_a_helper_and_after_losing_it(write):
    words = [write("a.c", SCANNER), "--search=exact"]
    alone, log = report_and_log("-j1", *words)
    assert alone["verdict"] == "unsafe" and "process" not in log
    helped, log = report_and_log("-j2", *words)
    assert helped == alone and "the fuzzer goes on in a process of its own" in log
    with start(*words) as process:
        for helper in helpers_after(process, "the fuzzer goes on"):
            with suppress(ProcessLookupError):
                os.kill(helper, signal.SIGKILL)
        report = json.loads(process.communicate(timeout=HANG_SECONDS)[0])
    assert report["findings"] == alone["findings"]


def test_parts_are_proved_in_a_helper():
    report, log = report_and_log("-j3", PROGRAMS / "parts/three_containers.c")
    assert report["verdict"] == "safe" and "the parts go on in a process of their own" in log


def test_a_process_that_runs_ahead_ends_the_search_with_its_proof():
    source = PROGRAMS / "cursors/helpers_advance_a_cursor.c"
    # The search waits at its full log until its helper is done.
    with start(source, MEMPROVE_LOG_STATES="1") as process:
        helpers = helpers_after(process, "runs ahead")
        wait_for(lambda: not any(map(is_running, helpers)))
        output, log = process.communicate(timeout=HANG_SECONDS)
    assert json.loads(output)["verdict"] == "safe" and "ran ahead has reached a fixed point" in log
    assert report_and_log("-j3", source, "--", "-DBUG")[0]["verdict"] == "unsafe"
