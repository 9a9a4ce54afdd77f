"""-p analyses each file for the machine that its compiler compiles for."""
import os
import shutil
from pathlib import Path

import pytest
from builds import bear, build, cmake, describe
from harness import run, verify

COPIES_EIGHT = """int main(void) {
    static const char bytes[8];
    unsigned long word;
    __builtin_memcpy(&word, bytes, 8);
    return 0;
}"""
M4 = "arm-none-eabi-gcc -mcpu=cortex-m4 -mthumb"


def asserts(*claims):
    """A program that compiles only if the claims hold."""
    return "".join(f'_Static_assert({claim}, "");\n' for claim in claims) + "int main(void) {}\n"


def script(path, lines):
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).write_text(f"#!/bin/sh\n{lines}\n")
    os.chmod(path, 0o755)


def test_a_build_for_arm_under_bear(write):
    write("main.c", COPIES_EIGHT)
    bear(f"{M4} -w -c main.c")
    assert verify("-p", ".")["verdict"] == "unsafe"


def test_a_cmake_build_for_arm_has_the_abi_and_headers_of_its_compiler(write):
    write("main.c", "#include <stdint.h>\n#include <string.h>\nenum e { E };\n"
                    "int32_t same(void);\nlong same(void);\n" + asserts(
                        "sizeof(enum e) == 1", "(char)-1 > 0", "sizeof(int_fast8_t) == 4",
                        "__NEWLIB__", "__ARM_ARCH == 7", "__ARM_PCS_VFP"))
    cmake("project(p C)\nadd_executable(app main.c)", "Ninja", "-DCMAKE_SYSTEM_NAME=Generic",
          "-DCMAKE_C_COMPILER=arm-none-eabi-gcc",
          "-DCMAKE_C_FLAGS=-mcpu=cortex-m4 -mfloat-abi=hard -mfpu=fpv4-sp-d16 --specs=nano.specs")
    report = verify("-p", "build")
    assert (report["verdict"], report["conditions"]) == ("safe", [])


@pytest.mark.parametrize("flags, claim", [
    ("-fno-short-enums", "sizeof(enum e) == 4"), ("-fsigned-char", "(char)-1 < 0"),
    ("-ffreestanding", "sizeof(int_fast8_t) == 4 && UINT32_C(1)")])
def test_flags_change_the_abi(write, flags, claim):
    write("main.c", "#include <stdint.h>\nenum e { E };\n" + asserts(claim))
    describe(f"{M4} {flags} -c main.c")
    assert verify("-p", ".")["verdict"] == "safe"


@pytest.mark.parametrize("compiler, verdict", [
    (f"ccache {M4}", "unsafe"),
    ("clang-19 --target=aarch64-none-elf", "safe"),
    ("clang-19 -target riscv32-unknown-elf -march=rv32imac -mabi=ilp32", "unsafe"),
    ("clang-19 --target=riscv64-unknown-elf", "safe"),
    # These are asked if they are installed, and otherwise known by their names.
    ("riscv64-unknown-elf-gcc -march=rv32imac -mabi=ilp32", "unsafe"),
    ("riscv64-unknown-elf-gcc -march=rv64gc -mabi=lp64d", "safe"),
    ("/opt/absent/bin/arm-linux-gnueabihf-gcc-12", "unsafe"),
    ("/opt/absent/bin/aarch64-linux-gnu-gcc-12 -mabi=lp64", "safe"),
])
def test_the_width_of_long(write, compiler, verdict):
    write("main.c", COPIES_EIGHT)
    describe(f"{compiler} -c main.c")
    assert verify("-p", ".")["verdict"] == verdict


@pytest.mark.parametrize("compiler, verdict", [
    (M4, "safe"), (f"{M4} -mbig-endian", "unsafe"),
    ("clang-19 --target=powerpc-none-eabi", "unsafe")])
def test_the_byte_order(write, compiler, verdict):
    write("main.c", "int main(void) { union { int word; char bytes[4]; } u = {4}; char b[4];\n"
                    "b[(int)u.bytes[3]] = 1; return 0; }\n")
    describe(f"{compiler} -c main.c")
    assert verify("-p", ".")["verdict"] == verdict


@pytest.mark.parametrize("compiler, cause", [
    ("iccarm", "cannot tell which machine 'iccarm'"), ("tools/gcc -mthumb", "cannot tell"),
    ("nonesuch-unknown-elf-gcc", "nonesuch-unknown-elf")])
def test_an_unknown_machine_is_never_taken_for_the_host(write, compiler, cause):
    write("main.c", COPIES_EIGHT)
    describe(f"{compiler} -c main.c")
    done = run("-p", ".")
    assert done.returncode == 3 and cause in done.stderr
    assert verify("-p", ".", "--", "--target=arm-none-eabi")["verdict"] == "unsafe"


def test_nothing_of_the_project_is_run(write, tmp_path, tmp_path_factory):
    outside, mark = tmp_path_factory.mktemp("outside"), tmp_path / "mark"
    for name in ["tools/gcc", "tools/cc1", "tools/m68k-none-elf-gcc", outside / "builder"]:
        script(name, f"touch {mark}")
    (outside / "gcc").symlink_to(tmp_path / "tools/gcc")
    (outside / "cc").symlink_to(outside / "builder")
    write("own.specs", f"*cpp:\n%:include({mark})\n")
    write("flags", "-Btools")
    compilers = ["tools/gcc", "m68k-none-elf-gcc", outside / "gcc", outside / "cc",
                 f"gcc -B{tmp_path}/tools -wrapper {tmp_path}/tools/gcc -specs=own.specs @flags"]
    describe(*(f"{compiler} -c {write(f'{number}.c', f'int f{number}(void) {{ return 0; }}')}"
               for number, compiler in enumerate(compilers)))
    report = verify("-p", ".", env={**os.environ, "PATH": f"{tmp_path}/tools:{os.environ['PATH']}"})
    assert not mark.exists()
    assert "`tools/gcc`, which could not be asked, compiles for this machine" in \
        report["conditions"]


def test_a_compiler_gets_only_harmless_flags(write, tmp_path, tmp_path_factory):
    outside = tmp_path_factory.mktemp("outside")
    script(outside / "gcc", f'echo "$@" >>{outside}/log; exec {shutil.which("gcc")} "$@"')
    write("main.c", asserts("1"))
    describe(f"{outside}/gcc -m64 -Bx -fplugin=x.so -specs={tmp_path}/x -wrapper x -o x.o "
             "-mllvm -load=x -mx=/x -Wl,x -Xclang -load -c main.c")
    assert verify("-p", ".")["verdict"] == "safe"
    assert (outside / "log").read_text() == "-m64 -E -dM -v -w -xc /dev/null\n"


def test_a_naked_reset_handler_in_c_compiles(write):
    write("main.c", asserts("1") + "__attribute__((naked)) void reset(void) { main(); }\n")
    describe(f"{M4} -c main.c")
    assert not verify("-p", ".")["skipped"]


@pytest.mark.parametrize("length, verdict", [(4, "safe"), (3, "unsafe")])
def test_a_handler_that_only_the_start_up_code_names(write, length, verdict):
    write("main.c", "int main(void) { for (;;) {} }\n")
    write("uart.c", f"static char line[{length}];\n"
                    "void UART_IRQHandler(void) { line[*(volatile int *)0x40000000 & 3] = 1; }\n")
    write("start.s", ".thumb\n.weak UART_IRQHandler\n.word UART_IRQHandler\n"
                     ".globl _start\n_start: bl main\n")
    build(*(f"{M4} -c {name}" for name in ("main.c", "uart.c", "start.s")),
          f"{M4} -nostdlib -o app.elf start.o main.o uart.o")
    report = verify("-p", ".")
    assert report["verdict"] == verdict
    assert "`start.s`, which is assembly, is memory safe" in report["conditions"] or length == 3


@pytest.mark.parametrize("variable, body, index, verdict", [
    ("int at = 1", "at = 4", "at", "unknown"),
    ("int at = 4", "at = 1", "at", "unknown"),
    ("int at", "at = 1", "1", "safe"),
    ("int at", "at = 1", "4", "unsafe")])
def test_start_up_code_calls_c_before_main(write, variable, body, index, verdict):
    write("main.c", f"static {variable};\nvoid SystemInit(void) {{ {body}; }}\n"
                    f"int main(void) {{ char b[4]; int i = {index}; b[i] = 1; }}\n")
    write("start.s", ".thumb\n.globl _start\n_start: bl SystemInit\nbl main\n")
    build(f"{M4} -c main.c", f"{M4} -c start.s", f"{M4} -nostdlib -o app.elf start.o main.o")
    assert verify("-p", ".")["verdict"] == verdict
