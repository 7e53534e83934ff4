"""Puts the library and its header into the wheel, and tags the wheel with the library's platform.

It builds the library with cargo, unless MREP_WHEEL_LIBRARY names one that is already built. The
package calls it through cffi, so one wheel serves every version of Python.
"""

import json
import os
import platform
import re
import shutil
import subprocess
import sysconfig
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


def build_library(root: str) -> Path:
    cargo = os.environ.get("CARGO", "cargo")
    if not shutil.which(cargo):
        raise RuntimeError("mrep needs Rust's cargo to build from source. A wheel needs no Rust.")
    command = [cargo, "build", "--release", "--locked", "--message-format=json-render-diagnostics"]
    messages = map(json.loads, subprocess.check_output(command, cwd=root).splitlines())
    files = (Path(name) for message in messages for name in message.get("filenames", ()))
    return next(file for file in files if file.name in ("libmrep.so", "libmrep.dylib", "mrep.dll"))


def platform_tag(library: Path) -> str:
    native = re.sub(r"[-.]", "_", sysconfig.get_platform())
    if library.suffix == ".dll":
        # On another system, it is the DLL of `make dist-windows`.
        return native if os.name == "nt" else "win_amd64"
    machine = platform.machine()
    if library.suffix == ".dylib":
        # These are the oldest systems that Rust builds for, unless the variable names another.
        oldest = os.environ.get("MACOSX_DEPLOYMENT_TARGET") or {"arm64": "11"}.get(machine, "10.12")
        major, minor = [*oldest.split("."), "0"][:2]
        return f"macosx_{major}_{minor if major == '10' else 0}_{machine}"
    # The library needs only glibc and libgcc, so the newest glibc that it names decides.
    needed = [int(minor) for minor in re.findall(rb"\0GLIBC_2\.(\d+)", library.read_bytes())]
    return native.replace("linux", f"manylinux_2_{max(17, *needed)}") if needed else native


class LibraryHook(BuildHookInterface[Any]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        given = os.environ.get("MREP_WHEEL_LIBRARY")
        library = Path(given) if given else build_library(self.root)
        build_data.update(pure_python=False, tag=f"py3-none-{platform_tag(library)}")
        # An editable install finds both in the checkout.
        if version != "editable":
            build_data["force_include"] = {
                str(library.resolve()): f"mrep/{library.name}",
                str(Path(self.root, "include", "mrep.h")): "mrep/mrep.h",
            }
