#!/usr/bin/env python3
"""Reports processor time and peak memory on the examples, on generated programs, and on families
of programs at one and ten times their size. It then sets concrete code beside Valgrind's memcheck,
and the start-up on an empty program beside clang's.

But for that last row the programs are compiled to bitcode first, so the figures leave clang out.
Each is the least of several runs.
"""
import argparse
import json
import os
import resource
import shutil
import statistics
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from generate import PRELUDE, generate
from oracle import CLANG

EXAMPLES = Path(__file__).resolve().parent.parent / "examples"
INCLUDE = EXAMPLES.parent / "include"
LISTS = PRELUDE + """
struct node { struct node *next; int key; };

static struct node *push(struct node *head, int key)
{
    struct node *node = malloc(sizeof *node);
    if (!node)
        abort();
    node->next = head;
    node->key = key;
    return node;
}

static struct node *pop(struct node *head)
{
    struct node *next = head->next;
    free(head);
    return next;
}
"""


def with_main(body: str, functions: str = "") -> str:
    return f"{LISTS}{functions}int main(void)\n{{\n{body}return 0;\n}}\n"


def straight_line(size: int) -> str:
    return with_main("struct node *head = NULL;\n" + "head = pop(push(head, 1));\n" * size)


def live_blocks(size: int) -> str:
    return with_main("struct node *head = NULL;\n" + "head = push(head, 1);\n" * size
                     + "head = pop(head);\n" * size)


def many_functions(size: int) -> str:
    functions = "".join(f"static void f{i}(void) {{ struct node *head = NULL;\n"
                        f"while (any()) head = push(head, {i}); while (head) head = pop(head); }}\n"
                        for i in range(size))
    return with_main("".join(f"f{i}();\n" for i in range(size)), functions)


def independent_lists(size: int) -> str:
    return with_main("".join(f"struct node *l{i} = NULL; while (any()) l{i} = push(l{i}, 0);\n"
                             for i in range(size))
                     + "".join(f"while (l{i}) l{i} = pop(l{i});\n" for i in range(size)))


def concrete_loop(size: int) -> str:
    return with_main(f"struct node *head = NULL;\n"
                     f"for (int i = 0; i < {size}; i++) head = push(head, i);\n"
                     f"for (int i = 0; i < {size}; i++) head = pop(head);\n")


def zeroed_array(size: int) -> str:
    return with_main(f"int *numbers = calloc({size}, sizeof *numbers);\nif (!numbers) return 1;\n"
                     f"numbers[{size} / 2] = 1;\nassert(!numbers[{size} - 1]);\nfree(numbers);\n")


def interleaved_lists(size: int) -> str:
    return with_main("".join(f"struct node *l{i} = NULL;\n" for i in range(size))
                     + "while (any()) {\n"
                     + "".join(f"if (any()) l{i} = push(l{i}, 0);\n" for i in range(size)) + "}\n"
                     + "".join(f"while (l{i}) l{i} = pop(l{i});\n" for i in range(size)))


def array_of_blocks(size: int) -> str:
    return with_main(f"static void *all[{size}];\n"
                     f"for (int i = 0; i < {size}; i++) if (!(all[i] = malloc(16))) exit(1);\n"
                     f"for (int i = 0; i < {size}; i++) free(all[i]);\n")


def appended_list(size: int) -> str:
    return with_main(f"struct node *head = NULL, **tail = &head;\n"
                     f"for (int i = 0; i < {size}; i++) tail = &(*tail = push(NULL, i))->next;\n"
                     f"while (head) head = pop(head);\n")


def hash_loop(size: int) -> str:
    return ("int main(void) { unsigned char b[256] = {0}; unsigned h = 1;\n"
            f"for (unsigned r = 0; r < {size}; r++) {{\n"
            "h = h * 31 + b[h & 255]; b[r & 255] = h >> 8; }\nreturn h == 7; }\n")


def sorted_records(size: int) -> str:
    return ("struct record { int key, value; };\n"
            "static void swap(struct record *a, struct record *b)\n"
            "{ struct record kept = *a; *a = *b; *b = kept; }\n"
            "int main(void) { static struct record all[100]; unsigned seed = 1;\n"
            f"for (int round = 0; round < {size}; round++) {{\n"
            "for (int i = 0; i < 100; i++) all[i].key = (seed = seed * 69069 + 1) >> 16;\n"
            "for (int i = 1; i < 100; i++)\n"
            "for (int k = i; k && all[k - 1].key > all[k].key; k--) swap(all + k - 1, all + k); }\n"
            "return all[0].key > all[1].key; }\n")


class Family(NamedTuple):
    program: Callable[[int], str]
    size: int
    options: list[str] = []


EXACT = ["--search=exact"]
FAMILIES = [
    Family(straight_line, 500), Family(live_blocks, 200), Family(many_functions, 50),
    Family(independent_lists, 50), Family(interleaved_lists, 50), Family(concrete_loop, 1000),
    Family(zeroed_array, 10_000_000), Family(array_of_blocks, 10_000, EXACT),
    Family(appended_list, 10_000, EXACT), Family(hash_loop, 5_000_000, EXACT),
]
CONCRETE = [Family(hash_loop, 50_000_000, EXACT), Family(sorted_records, 4000, EXACT)]


class Measurement(NamedTuple):
    seconds: float
    megabytes: float
    verdict: str


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def measure_once(command: list[str]) -> Measurement:
    """GNU time reports the peak, since a child of this process would start with Python's."""
    with tempfile.NamedTemporaryFile("r") as peak:
        start = children_seconds()
        done = subprocess.run(["time", "-q", "-f", "%M", "-o", peak.name, *command],
                              stdout=subprocess.PIPE)
        seconds = children_seconds() - start
        verdict = json.loads(done.stdout)["verdict"] if done.stdout else ""
        return Measurement(seconds, int(peak.read()) / 1024,
                           verdict if done.returncode in (0, 1, 2) else "FAILED")


def measure_least(command: list[str], args: argparse.Namespace) -> Measurement:
    first = measure_once(command)
    repeats = args.runs - 1 if first.seconds < 1 else 0
    return min([first, *(measure_once(command) for _ in range(repeats))])


def memprove_command(path: str, options: list[str], args: argparse.Namespace) -> list[str]:
    return [os.fspath(args.memprove), "--format=json", "--jobs=1", "--no-cache",
            f"--timeout={args.timeout}", *options, path]


def measure(source: str, options: list[str], args: argparse.Namespace) -> Measurement:
    with tempfile.NamedTemporaryFile(suffix=".bc") as bitcode:
        subprocess.run([CLANG, "-g", "-w", "-c", "-emit-llvm", "-x", "c", "-", "-o", "-", "-Xclang",
                        "-fsanitize-address-use-after-scope", f"-I{INCLUDE}"],
                       input=source.encode(), stdout=bitcode, check=True)
        return measure_least(memprove_command(bitcode.name, options, args), args)


def measure_under_valgrind(source: str, args: argparse.Namespace) -> Measurement:
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([CLANG, "-O0", "-x", "c", "-", "-o", f"{folder}/program"],
                       input=source.encode(), check=True)
        return measure_least(["valgrind", "-q", f"{folder}/program"], args)


def print_row(name: str, row: Measurement, note: str = "") -> None:
    print(f"{name:32} {row.seconds:8.3f} {row.megabytes:8.1f}  {row.verdict:8} {note}".rstrip(),
          flush=True)


def compare_with_valgrind(family: Family, args: argparse.Namespace) -> None:
    source = family.program(family.size)
    own = measure(source, family.options, args)
    note = "Valgrind is not installed"
    if shutil.which("valgrind"):
        other = measure_under_valgrind(source, args)
        note = f"{own.seconds / other.seconds:.1f}x Valgrind's {other.seconds:.3f} s"
    print_row(f"{family.program.__name__} {family.size}", own, note)


def compare_start_with_clang(args: argparse.Namespace) -> None:
    with tempfile.NamedTemporaryFile("w", suffix=".c") as source:
        print("int main(void) { return 0; }", file=source, flush=True)
        own = measure_least(memprove_command(source.name, [], args), args)
        clang = measure_least([CLANG, "-fsyntax-only", source.name], args)
        print_row("empty program, from source", own, f"clang alone takes {clang.seconds:.3f} s")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--memprove", type=Path, default=Path("build/memprove"))
    parser.add_argument("--runs", type=int, default=3, help="of each program that takes under 1 s")
    parser.add_argument("--generated", type=int, default=30, help="how many generated programs")
    parser.add_argument("--timeout", type=float, default=60)
    args = parser.parse_args()

    print(f"{'program':32} {'seconds':>8} {'peak MB':>8}  verdict")
    for example in sorted(EXAMPLES.glob("*.c")):
        print_row(example.name, measure(example.read_text(), [], args))
    for family, size, options in FAMILIES:
        small, large = (measure(family(n), options, args) for n in (size, 10 * size))
        print_row(f"{family.__name__} {size}", small)
        print_row(f"{family.__name__} {10 * size}", large,
                  f"{large.seconds / small.seconds:.1f}x time, "
                  f"{large.megabytes / small.megabytes:.1f}x memory")
    for concrete in CONCRETE:
        compare_with_valgrind(concrete, args)
    compare_start_with_clang(args)
    programs = map(generate, range(args.generated))
    rows = [measure(program.source, program.options, args) for program in programs]
    if rows:
        decided = sum(row.verdict in ("safe", "unsafe") for row in rows)
        print_row(f"median of {len(rows)} generated",
                  Measurement(statistics.median(row.seconds for row in rows),
                              statistics.median(row.megabytes for row in rows),
                              f"{decided} decided"))
        print_row("slowest of them", max(rows))


if __name__ == "__main__":
    main()
