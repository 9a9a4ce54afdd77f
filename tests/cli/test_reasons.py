"""An unknown says what stopped the proof, and one next step."""
import pytest
from harness import verify
from samples import ENDLESS

APPROXIMATE = """\
#include <memprove.h>
int main(void)
{
    char block[4];
    block[memprove_approximate(3)] = 0;
}
"""


@pytest.mark.parametrize("source, words, cause, step", [
    ('int main(void) { __asm__ volatile("stosb" ::: "memory"); }', [], "a.c:1: ", "simpler"),
    (APPROXIMATE, [], "a.c:5: a possible out-of-bounds is not confirmed", "memprove_assume"),
    (ENDLESS, ["--timeout=2", "--search=exact"], "", "raise --timeout"),
], ids=["unsupported", "unconfirmed", "timeout"])
def test_a_reason_has_one_cause_and_one_step(write, source, words, cause, step):
    report = verify(write("a.c", source), *words)
    given_cause, given_step = report["reason"].split("; ")
    assert report["verdict"] == "unknown" and given_cause.startswith(cause) and step in given_step
