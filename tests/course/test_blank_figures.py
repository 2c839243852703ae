"""nbval, as the lessons run under it, fails a cell whose figure is blank."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook

ROOT = Path(__file__).resolve().parents[2]
OURS = "figure, ax = style.subplots()\n"
CELLS = {
    "from mdhvrp_lite import views\nfrom mdhvrp_lite.views import style": "PASSED",
    OURS + "ax.plot([1, 2])\nfigure": "PASSED",
    OURS + "ax.scatter([1], [2])\nfigure": "PASSED",
    OURS + "ax.set(title='a title', xlabel='and a label')\nfigure": "FAILED",
    OURS + "ax.plot([float('nan')] * 2)\nax.scatter([], [])\nfigure": "FAILED",
    OURS + "ax.plot([1, 2], color='white')\nax.set_axis_off()\nfigure": "FAILED",
    "figure, axes = style.subplots(1, 2)\naxes[0].plot([1, 2])\nfigure": "FAILED",
    "views.explore(lambda n: style.subplots()[0], n=views.slider('n', 0, 5, 1))": "FAILED",
    "import matplotlib.pyplot as plt\nplt.bar([1], [2])\nplt.show()": "PASSED",
    "plt.plot([])\nplt.show()": "FAILED",
}


@pytest.mark.slow
def test_a_blank_figure_fails_its_cell(tmp_path):
    nbformat.write(new_notebook(cells=[*map(new_code_cell, CELLS)]), tmp_path / "made.ipynb")
    shutil.copy(ROOT / "conftest.py", tmp_path)
    (tmp_path / "tests/course").mkdir(parents=True)
    shutil.copy(ROOT / "tests/course/blank_figures.py", tmp_path / "tests/course")
    command = [sys.executable, "-m", "pytest", "-v", "--nbval-lax", "--nbval-current-env"]
    settings = os.environ | {"CI": "true"}  # or it would be skipped as a learner's work
    done = subprocess.run(
        [*command, "--color=no"],
        cwd=tmp_path, env=settings, capture_output=True, text=True, timeout=300,
    )  # fmt: skip
    assert re.findall(r"Cell \d+ (PASSED|FAILED)", done.stdout) == [*CELLS.values()], done.stdout
    assert done.stdout.count("a panel shows nothing") >= [*CELLS.values()].count("FAILED")
