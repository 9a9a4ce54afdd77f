"""Builds small projects with the real tools."""
import json
import os
import shlex
import subprocess
from pathlib import Path

from harness import Report

USES_HELPER = "int helper(void);\nint main(void) { char b[4]; b[helper()] = 1; return 0; }\n"


def helper(value: object, attribute: str = "") -> str:
    return f"{attribute} int helper(void) {{ return {value}; }}\n"


def tool(*words: str) -> None:
    done = subprocess.run(words, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def cmake(lists: str, generator: str = "Ninja", *options: str) -> None:
    """Configures the folder `build`, without the checks of the compiler that take most time."""
    Path("CMakeLists.txt").write_text(f"cmake_minimum_required(VERSION 3.20)\n{lists}")
    tool("cmake", "-B", "build", "-G", generator, "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON",
         "-DCMAKE_C_COMPILER_FORCED=ON", "-DCMAKE_CXX_COMPILER_FORCED=ON", *options)


def bear(*commands: str) -> None:
    Path("Makefile").write_text("all:\n" + "".join(f"\t{command}\n" for command in commands))
    tool("bear", "--", "make")


def describe(*commands: str) -> None:
    """Writes the database for commands that end with their source file, and runs none."""
    Path("compile_commands.json").write_text(json.dumps(
        [{"directory": os.getcwd(), "file": shlex.split(command)[-1], "command": command}
         for command in commands]))


def build(*commands: str) -> None:
    """Runs the commands, and writes the database for those that have -c."""
    for command in commands:
        tool(*shlex.split(command))
    describe(*(command for command in commands if " -c " in command))


def programs(report: Report) -> dict[str, str]:
    """The verdict for each main, by its label."""
    return {entry.get("program") or "": entry["verdict"]
            for entry in report["entries"] if entry["name"] == "main"}
