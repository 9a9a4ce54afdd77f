"""Compiles C# with Mono's mcs."""
import subprocess
from pathlib import Path


def compile_csharp(output: Path, *words: object) -> Path:
    target = "exe" if output.suffix == ".exe" else "library"
    subprocess.run(["mcs", "-unsafe", "-define:DEBUG", "-langversion:7.2", "-warn:0",
                    f"-target:{target}", f"-out:{output}", *map(str, words)], check=True)
    return output
