"""Builds the wheel, for pip (PEP 517) and for `make wheel`, with the standard library alone.

    python3 backend.py LIBRARY FOLDER    packs a library that is already built
"""

from __future__ import annotations

import base64
import hashlib
import os
import re
import subprocess
import sys
import sysconfig
import tempfile
import zipfile
from pathlib import Path

from ochull import loadable_path

HERE = Path(__file__).resolve().parent
CHECKOUT = HERE.parents[2]

METADATA = """\
Metadata-Version: 2.1
Name: ochull
Version: {version}
Summary: Exact convex hulls of the indexed points in a region, for SQLite
Requires-Python: >=3.9
"""

WHEEL = """\
Wheel-Version: 1.0
Generator: ochull
Root-Is-Purelib: false
Tag: {tag}
"""


class UnsupportedOperation(Exception):
    """PEP 517's answer to a request that a backend does not serve."""


def read_version() -> str:
    header = (CHECKOUT / "ext/ochull.h").read_text(encoding="utf-8")
    return str(re.findall(r'OCHULL_VERSION "(.*)"', header)[0])


def record_line(name: str, data: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(data)}\n"


def pack(library: Path, folder: Path) -> str:
    """Writes the wheel in the folder, and returns its name."""
    version = read_version()
    tag = "py3-none-" + re.sub(r"[-.]", "_", sysconfig.get_platform())
    info = f"ochull-{version}.dist-info"
    files = {
        "ochull/__init__.py": (HERE / "ochull/__init__.py").read_bytes(),
        "ochull/py.typed": b"",
        f"ochull/{Path(loadable_path()).name}": library.read_bytes(),
        f"{info}/METADATA": METADATA.format(version=version).encode(),
        f"{info}/WHEEL": WHEEL.format(tag=tag).encode(),
    }
    record = "".join(record_line(name, data) for name, data in files.items())
    files[f"{info}/RECORD"] = f"{record}{info}/RECORD,,\n".encode()

    path = folder / f"ochull-{version}-{tag}.whl"
    with zipfile.ZipFile(path, "w") as wheel:
        for name, data in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o100644 << 16
            wheel.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return path.name


def build_wheel(
    wheel_directory: str, config_settings: object = None, metadata_directory: object = None
) -> str:
    with tempfile.TemporaryDirectory() as build:
        library = Path(build, Path(loadable_path()).name)
        make = ["make", "-s", f"-j{os.cpu_count() or 1}", f"BUILD={build}", f"EXTENSION={library}"]
        try:
            subprocess.run(make, cwd=CHECKOUT, check=True)
        except (OSError, subprocess.CalledProcessError) as error:
            sys.exit(
                f"ochull: {error}\nBuilding needs GNU make, a C compiler and SQLite's headers. "
                "On Debian: apt-get install make gcc libc6-dev libsqlite3-dev"
            )
        return pack(library, Path(wheel_directory))


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    raise UnsupportedOperation("ochull: for an archive of the source, run `make dist`")


if __name__ == "__main__":
    wheel_folder = Path(sys.argv[2])
    print("Wrote", wheel_folder / pack(Path(sys.argv[1]), wheel_folder))
