"""Finds a .NET SDK, and compiles C# with Roslyn. Tests get it as the fixture `sdk`."""
import os
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path

from harness import HANG_SECONDS, ROOT

LEAST_VERSION = 10


def newest(root: Path, pattern: str) -> Path | None:
    """Among folders that are named as versions."""
    folders = {tuple(map(int, folder.name.split("."))): folder for folder in root.glob(pattern)
               if folder.name.replace(".", "").isdigit()}
    return folders[max(folders)] if folders and max(folders)[0] >= LEAST_VERSION else None


@dataclass(frozen=True)
class Sdk:
    root: Path
    tools: Path
    references: Path
    runtime: Path  # has System.Private.CoreLib.dll and the rest of the real framework

    @property
    def framework(self) -> str:
        return "net{}.{}".format(*self.references.name.split("."))

    def run(self, *words: object, **variables: str) -> subprocess.CompletedProcess[str]:
        """Runs `dotnet`, which then sends nothing anywhere and leaves no server behind."""
        quiet = {"DOTNET_CLI_TELEMETRY_OPTOUT": "1", "DOTNET_NOLOGO": "1", "DOTNET_LTTNG": "0",
                 "DOTNET_CLI_WORKLOAD_UPDATE_NOTIFY_DISABLE": "1", "MSBUILDDISABLENODEREUSE": "1",
                 "DOTNET_GENERATE_ASPNET_CERTIFICATE": "false", "UseSharedCompilation": "false",
                 "DOTNET_ROOT": str(self.root),
                 "DOTNET_TC_CallCounting": "0", "DOTNET_TieredPGO": "0"}  # halves a short run
        return subprocess.run([self.root / "dotnet", *map(str, words)], capture_output=True,
                              text=True, timeout=HANG_SECONDS, env=os.environ | quiet | variables)

    def compile(self, output: Path, *words: object) -> Path:
        """Optimised, with DEBUG and a portable PDB, unless later options say otherwise."""
        target = "exe" if output.suffix == ".exe" else "library"
        done = self.run(self.tools / "Roslyn/bincore/csc.dll", "-nologo", "-nostdlib", "-unsafe",
                        "-optimize", "-define:DEBUG", "-debug:portable", "-warn:0",
                        f"-target:{target}", f"-out:{output}",
                        *(f"-r:{dll}" for dll in self.references.glob("ref/*/*.dll")), *words)
        assert done.returncode == 0, done.stdout + done.stderr
        return output


def find_sdk() -> Sdk | None:
    """In $DOTNET_ROOT, on the PATH, or where tools/install-dotnet puts it."""
    on_path = shutil.which("dotnet")
    for place in (os.environ.get("DOTNET_ROOT"), on_path and Path(on_path).resolve().parent,
                  ROOT / "build-tools/dotnet/lib/dotnet"):
        if not place:
            continue
        root = Path(place)
        tools = newest(root, "sdk/*")
        references = newest(root, "packs/Microsoft.NETCore.App.Ref/*")
        runtime = newest(root, "shared/Microsoft.NETCore.App/*")
        if tools and references and runtime:
            return Sdk(root, tools, references, runtime)
    return None
