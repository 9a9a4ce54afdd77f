"""Files that release 0.1.0 saved still open whole. That release made released/ from SOURCE, as
src/a.c, with `--format json --dot graphs`: once as a whole, and once as each of two shards.
"""
import json
from pathlib import Path

import pytest
from harness import run, verify

RELEASED = Path(__file__).parent / "released"
SHARDS = [RELEASED / "shard-1.json", RELEASED / "shard-2.json"]
SOURCE = """\
#include <stdlib.h>
void twice(int key)
{
    char *block = malloc(1);
    if (key == -7)
        free(block);
    free(block);
}
void loses(void) { char *block = malloc(4); }
void fine(void) { free(malloc(3)); }
void undecided(void) { __asm__ volatile("stosb" ::: "memory"); }
"""


def missing_from(now, old, path=""):
    """The paths of the values in `old` that `now` lacks. It may have more keys."""
    if isinstance(old, dict) and isinstance(now, dict):
        return [lost for key in old.keys() - {"memprove_version", "stats"}
                for lost in missing_from(now.get(key, ...), old[key], f"{path}/{key}")]
    if isinstance(old, list) and isinstance(now, list) and len(old) == len(now):
        return [lost for i, item in enumerate(old)
                for lost in missing_from(now[i], item, f"{path}/{i}")]
    return [] if now == old else [path]


@pytest.fixture(autouse=True)
def source(write):
    return write("src/a.c", SOURCE)


def test_shards_merge_into_the_whole_report():
    whole = json.loads((RELEASED / "report.json").read_text())
    assert len(whole["findings"]) == 2 and "picture" in whole["findings"][0]["trace"][-1]
    assert missing_from(verify("--merge", *SHARDS), whole) == []


def test_shards_are_shown_in_each_format():
    shown = run("--merge", *SHARDS, "--html=page.html").stdout
    assert "key = -7" in shown and "1 proved, 2 faulty, 1 undecided" in shown
    assert "key = -7" in Path("page.html").read_text()
    log = json.loads(run("--merge", *SHARDS, "--format=sarif").stdout)
    assert [result["ruleId"] for result in log["runs"][0]["results"]] == ["double-free", "leak"]


def test_a_baseline_still_knows_its_findings(write, source):
    write("src/a.c", f"\n\n{SOURCE}void more(void) {{ char *block = malloc(5); }}\n")
    done = run(source, "--baseline", RELEASED / "report.json")
    assert done.stdout.splitlines()[-1] == "unsafe: 1 new finding, 2 in the baseline"
