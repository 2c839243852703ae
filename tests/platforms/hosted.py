"""With Colab's versions of the packages, run the manual's install cell and then each lesson.

The cell installs the last commit. Each solved lesson runs alone in a folder, as if uploaded.
"""

import argparse
import re
import shutil
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import nbformat
from nbformat.v4 import new_code_cell, new_notebook
from scratch import ROOT, TWO_WORKERS, UV, new_environment, run

# From pip-freeze.txt in Google's repository googlecolab/backend-info, late in 2026.
COLAB = """
    anywidget==0.9.21 highspy==1.15.1 ipykernel==6.17.1 ipython==7.34.0 ipywidgets==7.7.1
    jupyter_client==7.4.9 jupyter_server==2.20.0 matplotlib==3.10.0 notebook==6.5.7 numba==0.61.2
    numpy==2.1.3 pandas==2.2.3 pillow==11.3.0 scipy==1.16.3 traitlets==5.7.1
""".split()  # noqa: SIM905
AFTERWARDS = f"""
from mdhvrp_lite import load, solve

assert solve(load("paper32")).feasible
names = [pin.partition("==")[0] for pin in {COLAB}]
assert [f"{{name}}=={{version(name)}}" for name in names] == {COLAB}
"""


def install_cell():
    [cell] = re.findall(
        r"```ipython\n(.*?)```", (ROOT / "docs/platforms.md").read_text("utf-8"), re.S
    )
    return cell.replace("ADDRESS", ROOT.as_uri())


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--python", default=sys.executable, help="Colab's is 3.13")
    options = parser.parse_args()
    with TemporaryDirectory() as name:
        scratch = Path(name)
        python = new_environment(scratch / "environment", options.python)
        run(*UV, "pip", "install", "--python", python, *COLAB, "nbval", "pytest-xdist")
        cells = [new_code_cell(install_cell()), new_code_cell(AFTERWARDS)]
        nbformat.write(new_notebook(cells=cells), scratch / "install.ipynb")
        pytest = [python, "-m", "pytest", "--nbval-lax", "--nbval-current-env"]
        run(*pytest, "install.ipynb", cwd=scratch)

        for lesson in ROOT.glob("notebooks/solutions/*.ipynb"):
            (scratch / "lessons" / lesson.stem).mkdir(parents=True)
            shutil.copy(lesson, scratch / "lessons" / lesson.stem)
        blank = str(ROOT / "tests/course/blank_figures.py")
        run(*pytest, *TWO_WORKERS, "lessons", cwd=scratch, PYTHONSTARTUP=blank)


if __name__ == "__main__":
    main()
