#!/usr/bin/env python3
"""Prints the heap program of a seed. About half of all seeds give one with a single subtle fault.

A program interleaves one to three data structures from fragments/. A fragment has sections that
start with "== definitions", "== setup", "== step" and "== finish". The last two may be repeated,
and hold functions, a line "--", and the statement that main runs. Every step keeps its structure
valid, so any nesting of steps is safe. In the text:

    {{a @@ b}}            is one of several right ways
    [[right @@ wrong]]    is a place for a fault, with one or more wrong ways
    $N and $K             are a small size and a depth at which something happens
    $name                 is a name that no other instance of the fragment has

A fault need not be reachable, so the verdict to expect comes from native runs, not from here.
"""
import argparse
import random
import re
import textwrap
from pathlib import Path
from typing import NamedTuple

FRAGMENTS = Path(__file__).resolve().parent / "fragments"
CHOICE = re.compile(r"\{\{(.*?@@.*?)\}\}(?!\})")
FAULT = re.compile(r"\[\[(.*?@@.*?)\]\](?!\])")
PRELUDE = """\
#include <assert.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>

int __VERIFIER_nondet_int(void);
#define any __VERIFIER_nondet_int
"""


class Program(NamedTuple):
    source: str
    options: list[str]
    has_fault: bool


class Structure(NamedTuple):
    definitions: list[str]
    setup: str
    steps: list[str]
    finish: str


def alternatives(match: re.Match[str]) -> list[str]:
    return [way.strip() for way in match[1].split("@@")]


def instantiate(fragment: Path, prefix: str, chance: random.Random) -> Structure:
    text = fragment.read_text()
    text = text.replace("$N", str(chance.randint(2, 6)))
    text = text.replace("$K", str(chance.choice([3, 5, 8, 12])))
    text = CHOICE.sub(lambda match: chance.choice(alternatives(match)), text.replace("$", prefix))
    sections: dict[str, list[str]] = {"step": []}
    for title, body in re.findall(r"^== (\w+)\n(.*?)(?=^== |\Z)", text, re.M | re.S):
        sections.setdefault(title, []).append(body)
    chosen = chance.sample(sections["step"], chance.randint(1, min(3, len(sections["step"]))))
    parts = [re.split(r"^--\n", body, flags=re.M)
             for body in [*chosen, chance.choice(sections["finish"])]]
    return Structure(sections["definitions"] + [functions for functions, _ in parts if functions],
                     sections["setup"][0], [use for _, use in parts[:-1]], parts[-1][1])


def nest(steps: list[str], chance: random.Random) -> str:
    """Puts the steps under random loops and branches."""
    if len(steps) == 1:
        body = steps[0]
    else:
        cut = chance.randrange(1, len(steps))
        body = nest(steps[:cut], chance) + nest(steps[cut:], chance)
    head = chance.choice(["", "", "", "if (any())", "if (any())", "while (any())",
                          "for (int round = 0; round < 2; round++)"])
    return f"{head} {{\n{textwrap.indent(body, '    ')}}}\n" if head else body


def plant_fault(source: str, site: int | None, chance: random.Random) -> str:
    start = list(FAULT.finditer(source))[site].start() if site is not None else None

    def fill(match: re.Match[str]) -> str:
        right, *wrong = alternatives(match)
        return f"{chance.choice(wrong)} /* fault */" if match.start() == start else right

    return FAULT.sub(fill, source)


def generate(seed: int) -> Program:
    chance = random.Random(seed)
    fragments = chance.choices(sorted(FRAGMENTS.glob("*.txt")), k=chance.choice([1, 1, 1, 2, 2, 3]))
    structures = [instantiate(fragment, f"{prefix}_", chance)
                  for prefix, fragment in zip("abc", fragments)]
    steps = [step for structure in structures for step in structure.steps]
    chance.shuffle(steps)
    body = "".join([*(s.setup for s in structures), nest(steps, chance),
                    *(s.finish for s in structures), "return 0;\n"])
    parameters = "int argc, char **argv" if "argv" in body else "void"
    source = "\n".join([PRELUDE, *(text for s in structures for text in s.definitions),
                        f"int main({parameters})\n{{\n{textwrap.indent(body, '    ')}}}\n"])
    site = chance.randrange(len(FAULT.findall(source))) if chance.random() < 0.5 else None
    options = ["--malloc-never-fails"] if chance.random() < 0.5 else []
    heading = (f"/* Seed {seed}: {', '.join(fragment.stem for fragment in fragments)}.\n"
               f" * options: {' '.join(options)}\n */\n")
    return Program(heading + plant_fault(source, site, chance), options, site is not None)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("seed", type=int)
    print(generate(parser.parse_args().seed).source, end="")
