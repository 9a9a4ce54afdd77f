#!/usr/bin/env python3
"""Checks that the files under src/ depend on each other in one direction only.

A file depends on the headers that it includes, and on the files that define the functions and
variables that it uses. The second kind is read from the build's object files, so build first.
docs/architecture.md gives the job of each folder in LAYERS.
"""
import argparse
import json
import re
import shlex
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

# A folder may use those before it.
LAYERS = ["base", "ir", "front/llvm", "front/cil", "logic", "smg", "exec", "search", "explain",
          "env", "report", "project", "run", "cli"]
FRONT_ENDS = {"front/llvm", "front/cil"}
# These know a program only by its IR, so they may use no front end, wherever it stands above.
WITHOUT_FRONT_ENDS = FRONT_ENDS | {"logic", "smg", "exec", "search", "explain"}
# Other folders may include only the headers at the top of this one.
WITH_PRIVATE_FOLDERS = "front/cil"
INCLUDE = re.compile(r'^\s*#\s*include\s*"([^"]+)"', re.MULTILINE)

# For each file, the files that it depends on, and for each of those the reasons.
Graph = dict[str, dict[str, list[str]]]


def read_includes(source: Path) -> Graph:
    graph: Graph = {}
    for path in sorted(source.rglob("*.[ch]")):
        uses = graph[path.relative_to(source).as_posix()] = {}
        for name in INCLUDE.findall(path.read_text(errors="replace")):
            candidates = [(folder / name).resolve() for folder in (path.parent, source)]
            header = next((found for found in candidates if found.is_file()), None)
            if header and header.is_relative_to(source):
                uses[header.relative_to(source).as_posix()] = ["#include"]
    return graph


def object_files(source: Path, build: Path) -> dict[str, str]:
    """Maps the object file of each source to that source."""
    objects = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        path = Path(entry["file"]).resolve()
        if path.is_relative_to(source) and path.exists():
            words = shlex.split(entry["command"])
            output = Path(entry["directory"], words[words.index("-o") + 1])
            objects[str(output)] = path.relative_to(source).as_posix()
    return objects


def add_symbols(graph: Graph, objects: dict[str, str]) -> None:
    listing = subprocess.run(["llvm-nm-19", "--extern-only", "--print-file-name", "--portability",
                              *objects], capture_output=True, text=True, check=True).stdout
    definitions = {}
    uses = []
    for line in listing.splitlines():
        name, _, rest = line.rpartition(": ")
        symbol, kind = rest.split()[:2]
        if kind == "U":
            uses.append((objects[name], symbol))
        else:
            definitions[symbol] = objects[name]
    for user, symbol in uses:
        if symbol in definitions:
            graph[user].setdefault(definitions[symbol], []).append(symbol)


def layer_of(file: str) -> str | None:
    return next((layer for layer in LAYERS if file.startswith(layer + "/")), None)


def is_inner_header(file: str, layer: str) -> bool:
    return file.endswith(".h") and "/" in file.removeprefix(layer + "/")


def describe(graph: Graph, user: str, used: str) -> str:
    return f"{user} uses {used} ({', '.join(graph[user][used])})"


def layer_problems(graph: Graph) -> Iterator[str]:
    for user, uses in graph.items():
        own = layer_of(user)
        if own is None:
            yield f"{user} is in no folder of LAYERS"
            continue
        for used in uses:
            other = layer_of(used)
            if other is None or other == own:
                continue
            if other in FRONT_ENDS and own in WITHOUT_FRONT_ENDS:
                yield f"{describe(graph, user, used)}: {own}/ may know a program only by its IR"
            elif other == WITH_PRIVATE_FOLDERS and is_inner_header(used, other):
                yield f"{describe(graph, user, used)}: the folders in {other}/ are private"
            elif LAYERS.index(other) > LAYERS.index(own):
                yield f"{describe(graph, user, used)}: {other}/ comes after {own}/"


def reachable(graph: Graph, start: str) -> set[str]:
    found: set[str] = set()
    waiting = [start]
    while waiting:
        new = graph.get(waiting.pop(), {}).keys() - found
        found |= new
        waiting += new
    return found


def cycle_problems(graph: Graph) -> Iterator[str]:
    """Reports each group of files that all reach each other, with the uses inside it."""
    reach = {file: reachable(graph, file) for file in graph}
    groups = {tuple(sorted(other for other in reach[file] if file in reach.get(other, ())))
              for file in graph}
    for group in sorted(groups - {()}):
        uses = [describe(graph, user, used) for user in group for used in group
                if used in graph[user]]
        yield "\n    ".join([f"these depend on each other: {', '.join(group)}", *uses])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="a finished build, with compile_commands.json")
    parser.add_argument("--source", type=Path, default=Path(__file__).parent.parent / "src")
    parser.add_argument("--only", default="", metavar="TEXT", help="problems that mention TEXT")
    arguments = parser.parse_args()
    source = arguments.source.resolve()

    graph = read_includes(source)
    try:
        objects = object_files(source, arguments.build)
        if not objects:
            parser.error(f"{arguments.build} is no build of {source}")
        add_symbols(graph, objects)
    except (OSError, subprocess.CalledProcessError):
        parser.error(f"cannot read the object files in {arguments.build}; run make first")
    problems = [problem for problem in [*layer_problems(graph), *cycle_problems(graph)]
                if arguments.only in problem]
    for problem in problems:
        print(problem)
    return 1 if problems else 0


if __name__ == "__main__":
    sys.exit(main())
