"""A folder of wheels for pip to install from, made in a moment and with no network.

Each has the name, version and requirements of an installed package, so pip resolves as it would
for a user. In place of the code it has a .pth file, which points to the installed code.
"""

import zipfile
from importlib.metadata import distributions

from packaging.utils import canonicalize_name

WHEEL = "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n"


def write_wheels(folder):
    folder.mkdir()
    for package in distributions():
        name = canonicalize_name(package.name).replace("-", "_")
        metadata = package.read_text("METADATA")
        if name == "mdhvrp_lite" or metadata is None:
            continue
        stem = f"{name}-{package.version}"
        files = {
            f"{name}.pth": f"{package.locate_file('')}\n",
            f"{stem}.dist-info/METADATA": metadata,
            f"{stem}.dist-info/WHEEL": WHEEL,
            f"{stem}.dist-info/RECORD": "",
        }
        with zipfile.ZipFile(folder / f"{stem}-py3-none-any.whl", "w") as wheel:
            for path, text in files.items():
                wheel.writestr(path, text)
