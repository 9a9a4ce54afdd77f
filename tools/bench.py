#!/usr/bin/env python3
"""Reports time and peak memory on the examples, on generated programs, and on six families of
programs at one and ten times their size.

The programs are compiled to bitcode first, so the figures leave clang out. Each is the least of
several runs.
"""
import argparse
import json
import os
import statistics
import subprocess
import tempfile
import time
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


FAMILIES: list[tuple[Callable[[int], str], int]] = [
    (straight_line, 500), (live_blocks, 200), (many_functions, 50), (independent_lists, 5),
    (concrete_loop, 1000), (zeroed_array, 10_000_000),
]


class Measurement(NamedTuple):
    seconds: float
    megabytes: float
    verdict: str


def measure_once(command: list[str]) -> Measurement:
    """GNU time reports the peak, since a child of this process would start with Python's."""
    with tempfile.NamedTemporaryFile("r") as peak:
        start = time.perf_counter()
        done = subprocess.run(["time", "-q", "-f", "%M", "-o", peak.name, *command],
                              stdout=subprocess.PIPE)
        seconds = time.perf_counter() - start
        verdict = json.loads(done.stdout)["verdict"] if done.returncode in (0, 1, 2) else "FAILED"
        return Measurement(seconds, int(peak.read()) / 1024, verdict)


def measure(source: str, options: list[str], args: argparse.Namespace) -> Measurement:
    with tempfile.NamedTemporaryFile(suffix=".bc") as bitcode:
        subprocess.run([CLANG, "-g", "-w", "-c", "-emit-llvm", "-x", "c", "-", "-o", "-", "-Xclang",
                        "-fsanitize-address-use-after-scope", f"-I{INCLUDE}"],
                       input=source.encode(), stdout=bitcode, check=True)
        command = [os.fspath(args.memprove), "--format=json", "--jobs=1",
                   f"--timeout={args.timeout}", *options, bitcode.name]
        first = measure_once(command)
        repeats = args.runs - 1 if first.seconds < 1 else 0
        return min([first, *(measure_once(command) for _ in range(repeats))])


def print_row(name: str, row: Measurement, note: str = "") -> None:
    print(f"{name:32} {row.seconds:8.3f} {row.megabytes:8.1f}  {row.verdict:8} {note}".rstrip(),
          flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--memprove", type=Path, default=Path("build/memprove"))
    parser.add_argument("--runs", type=int, default=3, help="of each program that takes under 1 s")
    parser.add_argument("--generated", type=int, default=30, help="how many generated programs")
    parser.add_argument("--timeout", type=float, default=20)
    args = parser.parse_args()

    print(f"{'program':32} {'seconds':>8} {'peak MB':>8}  verdict")
    for example in sorted(EXAMPLES.glob("*.c")):
        print_row(example.name, measure(example.read_text(), [], args))
    for family, size in FAMILIES:
        small, large = (measure(family(n), [], args) for n in (size, 10 * size))
        print_row(f"{family.__name__} {size}", small)
        print_row(f"{family.__name__} {10 * size}", large,
                  f"{large.seconds / small.seconds:.1f}x time, "
                  f"{large.megabytes / small.megabytes:.1f}x memory")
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
