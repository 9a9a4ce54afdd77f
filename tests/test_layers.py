"""tools/check_layers.py, on small trees of its own. `make lint` runs it on src/."""
import json
import subprocess
import sys
from pathlib import Path

import pytest
from harness import ROOT

pytestmark = pytest.mark.plain_build


def check(root: Path, files: dict[str, str], built: bool = True) -> tuple[int, str]:
    for name, text in files.items():
        path = root / "src" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text + "\n")
    commands = [{"directory": str(root), "file": str(root / "src" / name),
                 "command": f"clang-19 -Isrc -o {number}.o -c src/{name}"}
                for number, name in enumerate(files) if name.endswith(".c")]
    (root / "compile_commands.json").write_text(json.dumps(commands))
    for entry in commands if built else []:
        subprocess.run(entry["command"].split(), cwd=root, check=True)
    done = subprocess.run([sys.executable, ROOT / "tools/check_layers.py", root,
                           "--source", root / "src"], capture_output=True, text=True)
    return done.returncode, done.stdout + done.stderr


def function(name: str, calls: str) -> str:
    return f"void {calls}(void); void {name}(void) {{ {calls}(); }}"


def test_uses_of_earlier_folders_pass(tmp_path: Path) -> None:
    assert check(tmp_path, {"base/a.h": "void a(void);",
                            "base/a.c": '#include "base/a.h"\nvoid a(void) {}',
                            "smg/join/b.c": function("b", calls="a")}) == (0, "")


def test_a_later_folder_is_refused_by_include_and_by_call(tmp_path: Path) -> None:
    status, output = check(tmp_path, {"search/a.h": '#include "../explain/b.h"', "explain/b.h": "",
                                      "search/a.c": function("a", calls="draw"),
                                      "explain/b.c": "void draw(void) {}"})
    assert status == 1
    assert "search/a.h uses explain/b.h (#include)" in output
    assert "search/a.c uses explain/b.c (draw)" in output


def test_front_ends_stay_apart_and_each_file_has_a_layer(tmp_path: Path) -> None:
    status, output = check(tmp_path, {"front/llvm/a.h": "", "misc/c.c": "int c;",
                                      "front/cil/b.h": '#include "front/llvm/a.h"'})
    assert status == 1
    assert "front/cil/b.h uses front/llvm/a.h" in output
    assert "misc/c.c is in no folder" in output


def test_the_inside_of_the_dotnet_front_end_is_private(tmp_path: Path) -> None:
    status, output = check(tmp_path, {"front/cil/a.h": "", "front/cil/lower/b.h": "",
                                      "env/c.c": '#include "front/cil/a.h"\nint c;',
                                      "env/d.h": '#include "front/cil/lower/b.h"'})
    assert status == 1
    assert "env/d.h uses front/cil/lower/b.h" in output and "env/c.c" not in output


def test_cycles_of_calls_and_of_includes_are_refused(tmp_path: Path) -> None:
    status, output = check(tmp_path, {"ir/a.c": function("a", calls="b"),
                                      "ir/b.c": function("b", calls="c"),
                                      "ir/c.c": function("c", calls="a"),
                                      "ir/outside.c": function("outside", calls="a"),
                                      "ir/x.h": '#include "y.h"', "ir/y.h": '#include "ir/x.h"'})
    assert status == 1
    assert "each other: ir/a.c, ir/b.c, ir/c.c\n" in output
    assert "each other: ir/x.h, ir/y.h\n" in output


def test_a_missing_build_is_named(tmp_path: Path) -> None:
    status, output = check(tmp_path, {"ir/a.c": "int a;"}, built=False)
    assert status == 2 and "run make first" in output
