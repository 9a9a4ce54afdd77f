"""BenchExec's tool-info module for memprove. docs/sv-comp.md shows its use."""
from typing import Any

from benchexec import result
from benchexec.tools import template

RESULTS = {
    "TRUE": result.RESULT_TRUE_PROP,
    "FALSE(valid-deref)": result.RESULT_FALSE_DEREF,
    "FALSE(valid-free)": result.RESULT_FALSE_FREE,
    "FALSE(valid-memtrack)": result.RESULT_FALSE_MEMTRACK,
    "FALSE(valid-memcleanup)": result.RESULT_FALSE_MEMCLEANUP,
    "FALSE(unreach-call)": result.RESULT_FALSE_REACH,
    "UNKNOWN": result.RESULT_UNKNOWN,
}
ERRORS = {3: "bad input", 4: "internal fault"}
# memprove should end by itself, with what it has found, before BenchExec ends it.
SHARE_OF_LIMIT = 0.9


def has_option(options: list[str], name: str) -> bool:
    return any(option.split("=")[0] == name for option in options)


class Tool(template.BaseTool2):  # type: ignore[misc]
    """memprove proves C programs memory safe, by symbolic memory graphs."""

    def name(self) -> str:
        return "memprove"

    def executable(self, tool_locator: Any) -> str:
        return str(tool_locator.find_executable("memprove"))

    def version(self, executable: str) -> str:
        return str(self._version_from_tool(executable, line_prefix="memprove"))

    def cmdline(self, executable: str, options: list[str], task: Any, rlimits: Any) -> list[str]:
        seconds = rlimits.cputime or rlimits.walltime
        settings = {
            "--property": task.property_file,
            "--data-model": (task.options or {}).get("data_model"),
            "--timeout": seconds and seconds * SHARE_OF_LIMIT,
            "--total-time": seconds and seconds * SHARE_OF_LIMIT,
            # Further cores would use up a limit on CPU time before the timeout.
            "--jobs": rlimits.cputime and 1,
            "--memory": rlimits.memory and max(int(rlimits.memory * SHARE_OF_LIMIT) >> 20, 1),
        }
        added = [f"{name}={value}" for name, value in settings.items()
                 if value and not has_option(options, name)]
        return [executable, "--no-cache", *added, *task.input_files, *options]

    def determine_result(self, run: Any) -> str:
        if run.exit_code.value in ERRORS:
            return f"{result.RESULT_ERROR} ({ERRORS[run.exit_code.value]})"
        last_line = run.output[-1].strip() if run.output else ""
        return str(RESULTS.get(last_line, result.RESULT_ERROR))
