"""What --verbose says about refinement, under both strategies."""
from pathlib import Path

import pytest
from harness import run

PROGRAM = """#include <assert.h>
#include <stdlib.h>
int __VERIFIER_nondet_int(void);
struct node { struct node *next; };
int main(void)
{
    struct node *other = NULL, *list = NULL, *node;
    while (__VERIFIER_nondet_int()) {
        node = malloc(sizeof *node);
        node->next = other;
        other = node;
    }
    for (int i = 0; i < 4; i++) {
        node = malloc(sizeof *node);
        node->next = list;
        list = node;
    }
    while (__VERIFIER_nondet_int())
        continue;
    assert(list->next->next->next && !list->next->next->next->next);
    exit(!other);
}
"""


@pytest.mark.parametrize("strategy", ["smallest", "longest"])
def test_one_site_gets_a_threshold_and_the_search_goes_on_from_a_cut(tmp_path: Path,
                                                                     strategy: str) -> None:
    source = tmp_path / "four.c"
    source.write_text(PROGRAM)
    done = run("--verbose", "--malloc-never-fails", "--refinement", strategy, source)
    assert done.returncode == 0, done.stdout
    assert "four.c:14 fold from" in done.stderr
    assert "four.c:9 fold" not in done.stderr
    assert "the search goes on from here" in done.stderr
