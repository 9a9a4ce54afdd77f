"""What a Unix program takes in: how a finding words it, and that its reproducer supplies it."""
import re
import subprocess
from pathlib import Path

import pytest
from harness import run, verify

START = """\
#define _GNU_SOURCE
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>
char small[2];
#define FAULT small[sizeof small + (argc < 0)] = 1
"""


def program(write, body, parameters="int argc"):
    return write("a.c", f"{START}int main({parameters})\n{{\n{body}\nreturn 0;\n}}\n")


def reproduce(source, *flags):
    """The text of the one finding, and what the sanitizer says of its reproducer."""
    shown = run("--reproducer=out", "--check=deref,free", "--search=exact", source, "--", *flags)
    (script,) = Path("out").glob("*.sh")
    done = subprocess.run([script], capture_output=True, text=True, errors="replace")
    assert "it may not fail" not in shown.stdout
    assert done.returncode not in (0, 125), done.stderr
    return shown.stdout, done.stderr


STARTED = """
    const char *mode = getenv("MODE");
    if (argc == 2 && argv[1][0] == '"' && argv[1][1] == '\\xff' && !argv[1][2])
        if (mode && !strcmp(mode, "on") && getenv("MODE") == mode && !getenv("PATH"))
            if (envp[0] && envp[0][0] == 'Z')
                FAULT;"""
STREAMS = """
    char line[8];
    int number;
    FILE *file = fopen("no such file", "r");
    if (!file || getc(file) != 'h' || getc(file) != 'i' || getchar() != EOF)
        return 0;
    if (!fgets(line, sizeof line, file) || strcmp(line, "ab\\n"))
        return 0;
    if (fread(line, 1, 3, file) != 3 || line[0] != 1 || line[1] || line[2] != 'z')
        return 0;
    if (fscanf(file, "%d", &number) == 1 && number == -75 && !fclose(file))
        FAULT;"""
LINES = """
    char *line = NULL;
    size_t size = 0;
    if (getline(&line, &size, stdin) != 2 || line[0] != 'x')
        return 0;
    char *first = line;
    if (getline(&line, &size, stdin) == 300)
        return *first;"""
WORDS = """
    char digits[8], *text;
    size_t size;
    FILE *memory = open_memstream(&text, &size);
    if (!memory || scanf("%7[0-9]", digits) != 1 || strlen(digits) != 3)
        return 0;
    if (fputs(digits, memory) >= 0 && !fclose(memory) && size == 3)
        FAULT;"""
FOLDER = """
    DIR *folder = opendir(".");
    struct dirent *item = folder ? readdir(folder) : NULL;
    if (item && item->d_name[0] == 'k' && time(NULL) > 0) {
        closedir(folder);
        return item->d_name[0];
    }"""
DESCRIPTORS = """
    char data[4];
    struct stat status;
    if (open("/", O_RDONLY) >= 0 || errno != EACCES)
        return 0;
    int file = open("data", O_RDONLY);
    if (file >= 0 && !fstat(file, &status) && S_ISFIFO(status.st_mode))
        if (read(file, data, 4) == 2 && data[0] == 'o' && data[1] == 'k' && rand() == 9)
            FAULT;"""


@pytest.mark.plain_build
@pytest.mark.parametrize("body, flags, message, phrases", [
    (STREAMS, [], "global-buffer-overflow",
     ['getc reads "hi"', 'fgets reads "ab\\n"', 'fread reads "\\001\\000z"', "stores -75"]),
    (STREAMS, ["-m32"], "global-buffer-overflow", []),
    (LINES, [], "heap-use-after-free", ['getline reads "x']),
    (DESCRIPTORS, [], "global-buffer-overflow",
     ['open("/") fails with EACCES', 'read reads "ok"', "rand returns 9"]),
    (WORDS, [], "global-buffer-overflow", ['reads "000"']),
    (FOLDER, [], "heap-use-after-free", ['readdir finds "k']),
    ("char line[4]; fgets(line, 9, stdin);", [], "stack-buffer-overflow", []),
    ('FILE *file = tmpfile(); if (file) { fclose(file); getc(file); }', [], "use-after-free", []),
], ids=["streams", "32 bits", "lines", "descriptors", "words", "folder",
        "fault in a read", "closed stream"])
def test_reads_and_failures(write, body, flags, message, phrases):
    shown, native = reproduce(program(write, body), *flags)
    assert message in native
    assert [phrase for phrase in phrases if phrase not in shown] == []


@pytest.mark.plain_build
def test_arguments_and_environment(write):
    shown, native = reproduce(program(write, STARTED, "int argc, char **argv, char **envp"))
    assert "global-buffer-overflow" in native and "__memprove" not in shown
    for phrase in ("argc = 2", 'argv[1] = "\\"\\377"', 'getenv("MODE") returns "on"',
                   'getenv("PATH") returns NULL', 'environ[0] = "Z'):
        assert phrase in shown


@pytest.mark.plain_build
def test_what_a_failed_read_leaves_stays_uninitialised(write):
    source = program(write, 'int a, b; if (scanf("%d %d", &a, &b) == 1 && a && b > 3) return 1;')
    (finding,) = verify("--reproducer=out", "--check=uninit", "--search=exact", source)["findings"]
    script = Path(finding["reproducer"]).with_suffix(".sh")
    assert "use-of-uninitialized-value" in subprocess.run([script], capture_output=True,
                                                          text=True).stderr
    assert set(re.findall(r"--wrap=(\w+)", script.read_text())) == \
        {"main", "free", "abort", "malloc", "calloc", "__isoc99_scanf"}


@pytest.mark.plain_build
def test_input_on_both_sides_of_a_long_computation(write):
    body = """unsigned hash = 1;
        if (getchar() != 'a') return 0;
        for (unsigned round = 0; round < 50000; round++) hash = hash * 31 + round;
        if (getchar() == 'z' && hash) FAULT;"""
    shown, native = reproduce(program(write, body))
    assert "global-buffer-overflow" in native and 'getchar reads "az"' in shown
    assert "`round < 50000` is false" in shown


def test_json_lists_the_bytes_of_each_argument(write):
    source = program(write, 'if (argc == 2 && !strcmp(argv[1], "-x")) FAULT;',
                     "int argc, char **argv")
    (finding,) = verify(source)["findings"]
    given = [item for item in finding["inputs"] if item["name"] == "argv[1]"]
    assert [(item.get("offset", 0), item["value"]) for item in given] == [(0, 45), (1, 120), (2, 0)]
    assert given[0]["text"] == 'argv[1] = "-x"'
    assert (finding["inputs"][0]["name"], finding["inputs"][0]["value"]) == ("argc", 2)


def test_a_caveat_is_given_only_for_what_bears_on_the_finding(write):
    def caveat(body):
        (finding,) = verify("--reproducer=out", "--check=deref", program(write, body))["findings"]
        return finding.get("reproducer_caveat", "")

    assert caveat('puts("a"); FAULT;') == ""
    assert "puts at a.c:15" in caveat('if (puts("a") < 0) FAULT;')
    assert caveat('strcpy(small, "abc");') == ""
    assert "inside stpcpy" in caveat('stpcpy(small, "abc");')
