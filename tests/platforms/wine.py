"""Set the kit up under Windows Python in Wine, and run its command, lessons and tests.

Needs Linux, micromamba, and Debian's packages wine and binutils-mingw-w64-x86-64.
Options that are not listed here go to `start.py test`.
"""

import argparse
import shutil
import sys
from pathlib import Path

from scratch import copy_kit, run

# Outside cp1252, the encoding of a pipe and of a .pth file on a western European Windows.
FOLDER = "Zoë курс"
# Gaps in Wine 8, which the kit itself knows nothing of.
OVERRIDES = "mscoree,mshtml,winemenubuilder.exe,winedbg.exe=d;ucrtbase=n,b"
NO_COPY_FILE_2 = "import _winapi\nvars(_winapi).pop('CopyFile2', None)\n"
# Programs in Rust, uv among them, ask this library for random bytes. An older function will do.
RANDOM_BYTES = "LIBRARY bcryptprimitives\nEXPORTS\nProcessPrng = advapi32.SystemFunction036\n"
LINKER = "x86_64-w64-mingw32-ld"


def make_windows_python(folder, version, settings):
    run("winecfg", "-v", "win10", **settings)
    system = Path(settings["WINEPREFIX"], "drive_c/windows/system32")
    if not (system / "bcryptprimitives.dll").exists():
        (system / "random.def").write_text(RANDOM_BYTES)
        run(LINKER, "--shared", "--entry=0", "-o", "bcryptprimitives.dll", "random.def", cwd=system)
    create = ["create", "--yes", "--quiet", "--platform", "win-64", "--channel", "conda-forge"]
    run("micromamba", *create, "--prefix", folder, f"python={version}")
    (folder / "DLLs/_wmi.pyd").unlink(missing_ok=True)
    (folder / "Lib/sitecustomize.py").write_text(NO_COPY_FILE_2)


def main():
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("folder", type=Path, help="keeps Wine's files and the kit between runs")
    parser.add_argument("--python", default="3.11", help="the version (default: 3.11)")
    options, for_pytest = parser.parse_known_args()
    if missing := [name for name in ("wine", "micromamba", LINKER) if not shutil.which(name)]:
        sys.exit(f"Install {' and '.join(missing)} first.")

    home = options.folder.resolve() / options.python
    home.mkdir(parents=True, exist_ok=True)
    settings = {"WINEPREFIX": str(home / "prefix"), "WINEDEBUG": "-all", "LC_ALL": "C.UTF-8"}
    settings |= {"WINEDLLOVERRIDES": OVERRIDES, "WINEPATH": f"Z:{home / 'python'}"}
    python = home / "python/python.exe"
    if not (home / "python/Lib/sitecustomize.py").exists():
        make_windows_python(python.parent, options.python, settings)

    kit = copy_kit(home / FOLDER)

    def windows(*words, cwd=kit):
        # Through a pipe, where Python uses the local encoding.
        run(
            "bash", "-o", "pipefail", "-c", 'wine "$@" 2>&1 | cat', "-", *words, cwd=cwd, **settings
        )

    windows(python, "start.py", "test", "--version")
    # From another folder, so that only the .pth file can lead Python to the kit.
    command = kit / ".venv/Scripts/mdhvrp.exe"
    windows(command, "solve", "paper32", "--out", "plan.json", "--plot", "map.png", cwd=home)
    windows(command, "check", "paper32", "plan.json", cwd=home)
    windows(command, "compare", "paper32", "--seeds", "2", "--jobs", "2", cwd=home)
    windows(python, "start.py", "test", *for_pytest)


if __name__ == "__main__":
    main()
