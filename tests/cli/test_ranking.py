"""The order of findings, their groups, and the choice of the execution that each shows."""
import json

from harness import run, verify

HEAD = "#include <memprove.h>\n#include <stdlib.h>\n"

RANKS = HEAD + """int main(void) {
    size_t size = memprove_input("size", 64, 0);
    char *block = malloc(size), *other = malloc(1), small[4];
    if (block && size > 3000000000) block[size] = 0;
    *other = 0;
    free(block), free(other);
    if (size < 1000) small[size / 100] = 0;
}
"""

GROUPS = HEAD + """static int *make(void) { return malloc(8); }
int main(void) {
    int *first = make();
    int *second = make(), cells[3], way = memprove_input("way", 8, 0);
    if (way == 0) first[0] = 0;
    if (way == 1) second[0] = 0;
    if (way == 2) first[1] = 0;
    free(first), free(second);
    for (int i = 0; i < 4; i++) {
        if (way == 3) cells[i] = 1;
        if (way == 4) cells[i] = 2;
    }
}
"""


def ranks(report):
    return [(finding["line"], finding["rank"]) for finding in report["findings"]]


def test_ordinary_input_comes_first_and_a_huge_size_last(write):
    report = verify(write("a.c", RANKS))
    assert ranks(report) == [(9, "ordinary"), (7, "failed-allocation"), (6, "huge-size")]
    assert [finding["inputs"][0]["value"] for finding in report["findings"]] == [400, 0, 3000000001]
    assert [line for line in run("a.c").stdout.splitlines() if line.startswith("  rank")] == [
        "  rank 1: needs only ordinary input", "  rank 2: needs a failed allocation",
        "  rank 3: needs a block of more than 2 GiB"]


def test_a_later_execution_of_a_higher_rank_is_kept(write):
    report = verify(write("a.c", HEAD + """int main(void) {
        char *block = malloc(1), *target = block;
        for (int i = 0; block && i < 5; i++)
            if (memprove_input("key", 8, 0) != i) break; else if (i == 4) target = NULL;
        *target = 0;
        free(block);
    }"""))
    assert ranks(report) == [(7, "ordinary")]


def test_free_bytes_are_printable(write):
    report = verify(write("a.c", HEAD + """int main(void) {
        unsigned char text[2];
        memprove_fill_arbitrary(text, 2);
        return text[0] != 'a' && text[1] > 3 ? text[2] : 0;
    }"""))
    assert bytes(item["value"] for item in report["findings"][0]["inputs"]) == b"0a"


def test_findings_of_one_cause_are_shown_together(write):
    findings = verify(write("a.c", GROUPS))["findings"]
    assert [finding["line"] for finding in findings] == [12, 13, 7, 9, 8]
    groups = [finding["group"] for finding in findings]
    assert groups[0] == groups[1] and groups[2] == groups[3] and len(set(groups)) == 3

    firsts = [line.split(": ")[:2] for line in run("a.c").stdout.splitlines() if line[:4] == "a.c:"]
    assert [kind for _, kind in firsts] == ["error", "note", "error", "note", "error"]

    results = json.loads(run("--format=sarif", "a.c").stdout)["runs"][0]["results"]
    assert [result["rank"] for result in results] == [100, 70, 70]
    related = results[0]["relatedLocations"][-1]
    assert related["physicalLocation"]["region"]["startLine"] == 13


def test_an_accepted_finding_hides_no_other_of_its_group(write):
    write("a.c", GROUPS.replace("cells[i] = 1;", "cells[i] = 1; // memprove: ignore out-of-bounds"))
    assert "a.c:13:32: error: " in run("a.c").stdout


def test_fingerprints_are_numbered_by_place_and_not_by_rank(write):
    report = verify(write("a.c", HEAD + """int main(void) {
        char *block = malloc(1);
        *block = 0;
        free(block), block = NULL;
        *block = 0;
    }"""))
    numbers = [(finding["line"], finding["fingerprint"][-2:]) for finding in report["findings"]]
    assert numbers == [(7, ":2"), (5, ":1")]


def test_a_saved_report_without_ranks_gets_them(write):
    report = verify("--shard=1/1", write("a.c", GROUPS))
    for finding in report["findings"]:
        del finding["rank"], finding["group"]
    merged = verify("--merge", write("old.json", json.dumps(report)))
    assert [rank for _, rank in ranks(merged)] == ["ordinary"] * 2 + ["failed-allocation"] * 3
