"""Install a wheel, and then the last commit by its git URL, each in a new environment.

From an empty folder, each must solve paper32, and open lesson 00 in Chromium and run it.
"""

import argparse
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from scratch import ROOT, UV, new_environment, run

sys.path.insert(0, str(ROOT / "tests"))
from browser.lab_driver import Lab, chromium, jupyterlab


def try_out(source, scratch):
    scratch.mkdir()
    python = new_environment(scratch / "environment")
    run(*UV, "pip", "install", "--python", python, source, cwd=scratch)
    command = python.with_name("mdhvrp")
    run(command, "solve", "paper32", "--out", "plan.json", cwd=scratch)
    run(command, "check", "paper32", "plan.json", "--json", cwd=scratch)
    lab = [command, "lab", scratch / "lessons"]
    with chromium() as browser, jupyterlab(scratch, lab) as server:
        tab = Lab(browser, server)
        tab.run("00").locator("iframe.mdhvrp-player").first.wait_for()
        tab.close()
    print(f"{source} solves paper32 and runs lesson 00.")


def main():
    argparse.ArgumentParser(description=__doc__).parse_args()
    with TemporaryDirectory() as name:
        scratch = Path(name)
        run(*UV, "build", "--wheel", "--out-dir", scratch)
        [wheel] = scratch.glob("*.whl")
        try_out(wheel, scratch / "from-wheel")
        try_out(f"git+{ROOT.as_uri()}", scratch / "from-git")


if __name__ == "__main__":
    main()
