"""A learner's copy of a released lesson runs on today's package, and its answers stay right."""

import nbformat
import pytest

from course.releases import RELEASES, notebooks_of
from mdhvrp_lite.search import warm_up
from notebooks.source.builder.running import CELL_TIMEOUT, execute, printed

NOTEBOOKS = ["00_", *(f"solutions/{number:02}_" for number in range(1, 14))]


@pytest.fixture(scope="module", params=RELEASES)
def course(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp(request.param)
    for name, content in notebooks_of(request.param).items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_bytes(content)
    warm_up()
    return folder


@pytest.mark.parametrize("lesson", NOTEBOOKS)
def test_a_released_lesson_runs_to_its_end(course, lesson):
    (path,) = course.glob(f"{lesson}*.ipynb")
    notebook = nbformat.read(path, as_version=4)
    execute(notebook, path, CELL_TIMEOUT)  # a failed assert raises, and so does a refused answer
    assert "stands in" not in "".join(map(printed, notebook.cells))
