#!/usr/bin/env python3
"""Draws single-file modules from a configured Linux tree, the same ones for the same seed.

usage: tools/sample_drivers.py TREE SEED COUNT-PER-SUBSYSTEM
"""
import random
import re
import sys
from pathlib import Path

SUBSYSTEMS = ["gpio", "hwmon", "i2c", "iio", "input", "leds", "misc", "net/can", "rtc", "spi",
              "usb", "watchdog"]
OBJECT = re.compile(r"^obj-\$\((CONFIG_\w+)\)\s*[+:]=\s*([\w-]+)\.o\s*$", re.MULTILINE)
HAS_INIT = re.compile(rb"^module_(init|\w*driver\w*)\(", re.MULTILINE)


def modules(folder: Path, enabled: set[str]) -> list[Path]:
    sources = [makefile.parent / f"{name}.c" for makefile in folder.rglob("Makefile")
               for option, name in OBJECT.findall(makefile.read_text()) if option in enabled]
    return sorted({s for s in sources if s.exists() and HAS_INIT.search(s.read_bytes())})


def main() -> None:
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    tree, seed, count = Path(sys.argv[1]), int(sys.argv[2]), int(sys.argv[3])
    enabled = set(re.findall(r"^(CONFIG_\w+)=m$", (tree / ".config").read_text(), re.MULTILINE))
    generator = random.Random(seed)
    for subsystem in SUBSYSTEMS:
        for source in generator.sample(modules(tree / "drivers" / subsystem, enabled), count):
            print(source.relative_to(tree))


if __name__ == "__main__":
    main()
