"""The installed program and the Debian package work away from the checkout."""
import gzip
import os
import subprocess

import pytest
from harness import BUILD, ROOT
from samples import SAFE

pytestmark = pytest.mark.plain_build


def check_installation(prefix, write):
    source = write("a.c", '#include <memprove.h>\n' + SAFE)
    done = subprocess.run([prefix / "bin/memprove", source, "--html=a.html"], capture_output=True)
    assert done.returncode == 0 and done.stdout.splitlines()[-1].startswith(b"safe")
    manual = (prefix / "share/man/man1/memprove.1.gz").read_bytes()
    assert b".TH MEMPROVE" in gzip.decompress(manual)
    assert (prefix / "share/bash-completion/completions/memprove").is_file()
    assert (prefix / "include/memprove.h").is_file()
    assert (prefix / "share/cmake/Memprove/MemproveConfig.cmake").is_file()
    assert os.access(prefix / "share/memprove/slurm-array.sh", os.X_OK)


def test_install_and_package(write, tmp_path):
    subprocess.run(["make", "-C", ROOT, "install", f"BUILD={BUILD}", "PREFIX=/opt/tools",
                    f"DESTDIR={tmp_path}/staged"], check=True)
    check_installation(tmp_path / "staged/opt/tools", write)

    subprocess.run(["cpack", "--config", BUILD / "CPackConfig.cmake", "-B", tmp_path], check=True)
    (package,) = tmp_path.glob("memprove_*.deb")
    needs = subprocess.check_output(["dpkg-deb", "--field", package, "Depends"], text=True)
    assert all(name in needs for name in ("clang-19", "libz3-4", "libjansson4", "libyaml"))
    subprocess.run(["dpkg-deb", "--extract", package, "unpacked"], check=True)
    check_installation(tmp_path / "unpacked/usr", write)
