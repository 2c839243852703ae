"""What the scripts in this folder share: a copy of the kit, commands, and fresh environments."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
UV = [sys.executable, "-m", "uv", "--quiet"]
TWO_WORKERS = ["--numprocesses=2", "--dist=loadscope", "--no-loadscope-reorder"]
HOURS = 2


def run(*command, cwd=ROOT, **settings):
    """Show a command and run it. A failure ends the script."""
    words = [str(word) for word in command]
    print("$", *words, flush=True)
    status = subprocess.run(
        words, cwd=cwd, env=os.environ | settings, stdin=subprocess.DEVNULL, timeout=3600 * HOURS
    ).returncode
    if status:
        sys.exit(f"That command ended with status {status}.")


def copy_kit(folder):
    """The files that git knows or would add, as they are now."""
    command = ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"]
    listed = subprocess.run(command, cwd=ROOT, capture_output=True, check=True).stdout
    for name in os.fsdecode(listed).split("\0"):
        if (ROOT / name).is_file():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy2(ROOT / name, folder / name)
    return folder


def new_environment(folder, python=sys.executable):
    """An empty environment with pip. Gives its Python."""
    run(*UV, "venv", "--seed", "--python", python, folder)
    return folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
