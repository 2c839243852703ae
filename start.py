"""Set up the course in .venv, then open it or test it.

    python start.py             open the course; further options go to `mdhvrp lab`
    python start.py test        run the quick tests; further options go to pytest
    python start.py test --all  run every test

Nothing is installed outside .venv. To start afresh, delete that folder.
"""

# Keep to syntax that an old Python can read, so that it gets as far as the message in main().
import hashlib
import os
import re
import signal
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
# Each is written once its step has finished, so an interrupted step is done again.
CREATED = VENV / "mdhvrp-created"
INSTALLED = VENV / "mdhvrp-installed"
INSTALLING = VENV / "mdhvrp-installing"
INSTALL = ["install", "--quiet", "--disable-pip-version-check"]
PINNED = ["--constraint", "constraints.txt", "--only-binary", ":all:"]
ADVICE = {
    "linux": "On Debian or Ubuntu, first run: sudo apt install python3-venv",
    "win32": "Close any program that uses .venv, or move the kit to a short path outside OneDrive.",
}
# Each notebook's cells share a kernel, so they must stay together on one worker.
TWO_WORKERS = ["--numprocesses=2", "--dist=loadscope", "--no-loadscope-reorder"]


def succeeds(*command: object, **settings: str) -> bool:
    try:
        words = [str(word) for word in command]
        return subprocess.call(words, cwd=ROOT, env=dict(settings, **os.environ)) == 0
    except OSError:
        return False


def reads(path: Path) -> str:
    return os.fsdecode(path.read_bytes()) if path.exists() else ""


def run_venv(*flags: str) -> None:
    if not succeeds(sys.executable, "-m", "venv", *flags, VENV):
        advice = ADVICE.get(sys.platform, "")
        sys.exit(f"Python could not make .venv. Check that you may write to this folder. {advice}")


def create_environment() -> None:
    """Make .venv, unless a sound one is there. One that was moved or half filled is not sound."""
    if reads(CREATED) == str(ROOT) and not INSTALLING.exists() and succeeds(PYTHON, "-c", ""):
        return
    # A .venv that this script has not used before is added to, not emptied.
    clear = ["--clear"] if CREATED.exists() and Path(sys.prefix).resolve() != VENV else []
    print(f"Making a private Python environment in {VENV}", flush=True)
    run_venv("--without-pip", *clear)  # uv adds pip far more quickly
    CREATED.write_bytes(os.fsencode(ROOT))


def own_pip() -> "list[object]":
    """The environment's pip, which is added if it is missing."""
    if not any(PYTHON.parent.glob("pip*")):
        run_venv()
    return [PYTHON, "-m", "pip"]


def pip_settings(pip: "list[object]") -> "dict[str, str]":
    """What pip has been told, in its files and in the environment."""
    listed = subprocess.run([*map(str, pip), "config", "list"], capture_output=True).stdout
    text = listed.decode(errors="replace")
    sections = ("global", "install", ":env:")  # each overrides those before it
    return {
        name: value
        for section in sections
        for name, value in re.findall(rf"^{section}\.([\w-]+)='(.*)'", text, re.MULTILINE)
    }


def installs_with_uv(wanted: "list[str]") -> bool:
    """uv is many times faster than pip. It does not read pip's settings, so we do that."""
    pip = [sys.executable, "-m", "pip", "--python", PYTHON] if find_spec("pip") else own_pip()
    told = pip_settings(pip)
    if "no-index" in told or "proxy" in told or not succeeds(*pip, *INSTALL, "uv", *PINNED):
        return False
    index = {"UV_DEFAULT_INDEX": told["index-url"]} if "index-url" in told else {}
    uv = [PYTHON, "-m", "uv", "pip", "install", "--python", PYTHON, "--no-cache", "--quiet"]
    return succeeds(*uv, "pip", *wanted, *PINNED, **index)


def install(extra: str) -> None:
    """Install the course and an extra of pyproject.toml, unless they are there and up to date."""
    recipe = (ROOT / "pyproject.toml").read_bytes() + (ROOT / "constraints.txt").read_bytes()
    digest = hashlib.sha256(recipe).hexdigest()
    record = reads(INSTALLED).split()
    if record[:1] != [digest]:
        record = []
    elif not extra or extra in record:
        return
    print("Installing the course. This needs the network.", flush=True)
    wanted = ["--editable", f".[{extra}]" if extra else "."]
    INSTALLING.touch()
    done = installs_with_uv(wanted)
    if not done:
        print("Using pip, which takes a few minutes.", flush=True)
        done = succeeds(*own_pip(), *INSTALL, *wanted, *PINNED)
    if not done:
        print("The tested versions could not be installed. Trying the newest instead.", flush=True)
        done = succeeds(*own_pip(), *INSTALL, *wanted, "--prefer-binary")
    INSTALLING.unlink()
    if not done:
        sys.exit("The installation failed; pip says why above. Check the network and try again.")
    INSTALLED.write_text(" ".join([*(record or [digest]), extra]), encoding="utf-8")


def hand_over(arguments: "list[str]") -> int:
    """Run the environment's Python in place of this one, so that Ctrl-C goes straight to it."""
    command = [str(PYTHON), *arguments]
    if os.name != "nt":
        os.execv(PYTHON, command)
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call(command)


def main(arguments: "list[str]") -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        found = sys.version.split()[0]
        sys.exit(f"The course needs Python 3.11 or later, and this is Python {found}.")
    if hasattr(sys.stdout, "reconfigure"):  # a pipe's encoding may lack the letters of a path
        sys.stdout.reconfigure(errors="backslashreplace")
    if arguments in (["-h"], ["--help"]):
        print(__doc__)
        return 0
    testing = arguments[:1] == ["test"]
    try:
        create_environment()
        install("test" if testing else "")
    except KeyboardInterrupt:
        sys.exit("Set-up was interrupted. Run the same command to try again.")
    if testing:
        os.chdir(ROOT)
        return hand_over(["-m", "pytest", *TWO_WORKERS, *arguments[1:]])
    # -P: this copy of the kit, even if the command is given in the folder of another.
    return hand_over(["-P", "-m", "mdhvrp_lite", "lab", *arguments])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
