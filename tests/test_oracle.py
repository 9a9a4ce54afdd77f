"""A short run of the generator and the mutants, and evidence that their oracle can fail."""
import random
from pathlib import Path

import pytest
from fuzz import judge_program
from generate import generate
from harness import MEMPROVE, ROOT
from mutate import mutate
from oracle import BAD_OUTCOMES, judge, read_task
from tangle import FAMILIES, judge_tangle

pytestmark = pytest.mark.plain_build


@pytest.mark.parametrize("seed", range(12))
def test_generated_program(seed):
    judgement = judge_program(generate(seed), MEMPROVE, 3)
    assert judgement.outcome not in BAD_OUTCOMES, judgement.detail


@pytest.mark.parametrize("seed", range(len(FAMILIES) + 1))
def test_tangle(seed):
    assert not set(judge_tangle(seed, MEMPROVE, 0.3).values()) & set(BAD_OUTCOMES)


@pytest.mark.parametrize("seed", range(4))
def test_mutant(write, tmp_path, seed):
    source, change = mutate((ROOT / "examples/queue.c").read_text(), random.Random(seed))
    judgement = judge(MEMPROVE, read_task(write("a.c", source), [], []), 3, tmp_path)
    assert judgement.outcome not in BAD_OUTCOMES, f"{change}: {judgement.detail}"


@pytest.mark.parametrize("faulty_when", ["ifdef", "ifndef"])
def test_a_wrong_verdict_is_caught(write, tmp_path, faulty_when):
    """The verifier is shown one program, and the native runs another."""
    source = write("a.c", f"#include <stdlib.h>\nint main(void) {{ char *p = malloc(1); free(p);\n"
                          f"#{faulty_when} VERIFIED\nfree(p);\n#endif\n}}\n")
    deceived = write("deceived", f'#!/bin/sh\n"{MEMPROVE}" "$@" -DVERIFIED\nstatus=$?\n'
                                 "sed -i s/-DVERIFIED// reproducers/*.sh\nexit $status\n")
    deceived.chmod(0o755)
    assert judge(Path(deceived), read_task(source, [], []), 60, tmp_path).outcome == "wrong"


def test_a_library_is_judged_through_its_caller(write, tmp_path):
    """The fault is hidden from the verifier, and only a caller's input reaches it."""
    library = write("a.c", "int last(const unsigned char *data, unsigned long size) {\n"
                           "#ifndef VERIFIED\nif (size && data[0] == 'x') size++;\n#endif\n"
                           "return size ? data[size - 1] : 0; }\n")
    caller = write("caller.c", "int last(const unsigned char *, unsigned long);\n"
                               "int LLVMFuzzerTestOneInput(const unsigned char *data, "
                               "unsigned long size) { last(data, size); return 0; }\n")
    deceived = write("deceived", f'#!/bin/sh\nexec "{MEMPROVE}" "$@" -DVERIFIED\n')
    deceived.chmod(0o755)
    task = read_task(library, [], [])._replace(caller=caller)
    assert judge(Path(deceived), task, 60, tmp_path).outcome == "wrong"


def test_an_index_beyond_the_guard_zone_is_seen(write, tmp_path):
    source = write("a.c", "int small[4] = {1}, large[4096] = {1};\n"
                          "int main(void) { int i = 500; return small[i] + large[0]; }\n")
    assert judge(MEMPROVE, read_task(source, [], []), 60, tmp_path).outcome == "unsafe"
