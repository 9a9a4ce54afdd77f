#!/usr/bin/env python3
"""Makes small random changes to C programs, verifies each mutant, and checks its verdict against
native runs. The exit status is 1 if a verdict is wrong or memprove crashes.
"""
import argparse
import random
import re
import shutil
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from oracle import BAD_OUTCOMES, Judgement, Task, add_task_arguments, judge, read_task, summarise

PLACE = r"[\w.>\[\]*-]+"
MUTATIONS = [
    (rf"\bfree\s*\({PLACE}\);", ";"),
    (rf"\bfree\s*\({PLACE}\);", r"{ \g<0> \g<0> }"),
    (rf"(?<=\s)\w+->{PLACE}\s*=\s*{PLACE};", ";"),
    (rf"(?<=[^=!<>]= )\w+->{PLACE};", "0;"),
    (r"->next\b", "->next->next"),
    (r"->next\b", "->prev"),
    (r"->prev\b", "->next"),
    (r"->left\b", "->right"),
    (r" < ", " <= "),
    (r" > ", " >= "),
    (r" >= ", " > "),
    (r" <= ", " < "),
    (r" \+ ", " - "),
    (r"(?<=[<>=] )[1-9]\d?\b", r"(\g<0> - 1)"),
    (r"(?<=[<>=] )[1-9]\d?\b", r"(\g<0> + 1)"),
    (r"\bsizeof ?\(\w+\)", r"(\g<0> + 1)"),
    (r"(?<=\s)(\+\+\w+|\w+\+\+);", r"{ \g<0> \g<0> }"),
    (r" == ", " != "),
    (r" != ", " == "),
    (r" && ", " || "),
    (r" \|\| ", " && "),
    (r" [+-] 1\b", ""),
    (r"\bwhile(?=\s*\(.*\)\s*\{)", "if"),
    (r"\bif\s*\(!", "if ("),
    (r"\bbreak;", ";"),
]
NOT_CODE = re.compile(r'/\*.*?\*/|//[^\n]*|"(?:\\.|[^"\\\n])*"|^\s*#[^\n]*', re.S | re.M)


def mutate(source: str, chance: random.Random) -> tuple[str, str] | None:
    """The changed source, and a description of the change."""
    code = NOT_CODE.sub(lambda match: "\0" * len(match[0]), source)
    sites = [(match, change) for pattern, change in MUTATIONS
             for match in re.finditer(pattern, code)]
    if not sites:
        return None
    match, change = chance.choice(sites)
    line = source.count("\n", 0, match.start()) + 1
    return (source[:match.start()] + match.expand(change) + source[match.end():],
            f"line {line}: '{match[0].strip()}' to '{match.expand(change).strip()}'")


def judge_mutant(seed: int, tasks: list[Task], args: argparse.Namespace) -> tuple[str, Judgement]:
    chance = random.Random(seed)
    task = chance.choice(tasks)
    original = task.folder / task.files[0]
    mutant = mutate(original.read_text(encoding="latin-1"), chance)
    if not mutant:
        return f"seed {seed}, {task.files[0]}", Judgement("invalid", "nothing to change")
    with tempfile.TemporaryDirectory() as name:
        path = Path(name, original.name)
        path.write_text(mutant[0], encoding="latin-1")
        task = task._replace(files=[str(path), *task.files[1:]],
                             flags=[*task.flags, "-iquote", str(original.parent)])
        judgement = judge(args.memprove, task, args.timeout, Path(name))
        if args.keep and judgement.outcome in BAD_OUTCOMES:
            args.keep.mkdir(parents=True, exist_ok=True)
            shutil.copy(path, args.keep / f"{seed}-{original.name}")
    if judgement.outcome == "invalid":
        judgement = Judgement("invalid", "it does not compile")
    return f"seed {seed}, {original.name}, {mutant[1]}", judgement


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    add_task_arguments(parser)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--count", type=int, default=100)
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("--keep", type=Path, help="a folder for the mutants that went wrong")
    parser.add_argument("--with", dest="others", nargs="+", type=Path, default=[],
                        help="further files of each program, which stay as they are")
    parser.add_argument("--caller", type=Path,
                        help="the programs are libraries, and this libFuzzer harness calls them "
                             "in the native runs")
    args = parser.parse_args()
    tasks = [read_task(path, args.options, args.flags) for path in args.programs]
    tasks = [task._replace(files=[*task.files, *(str(path.resolve()) for path in args.others)],
                           caller=args.caller and args.caller.resolve()) for task in tasks]
    with ThreadPoolExecutor(args.jobs) as pool:
        return summarise(pool.map(lambda seed: judge_mutant(seed, tasks, args),
                                  range(args.first, args.first + args.count)))


if __name__ == "__main__":
    sys.exit(main())
