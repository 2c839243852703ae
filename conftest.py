"""Which tests run, and how nbval runs the lessons. Fixtures are in tests/conftest.py."""

import functools
import os
import signal
from pathlib import Path

import pytest
from nbval.plugin import IPyNbCell

from mdhvrp_lite.course.saved import is_untouched
from notebooks.source.builder.outputs import lasting_outputs

collect_ignore = ["notebooks/source"]

ROOT = Path(__file__).parent
# These, and the tests marked `slow`, wait for --all.
SLOW = [
    "notebooks/solutions",
    "tests/awkward",
    "tests/browser",
    "tests/course/answers",
    "tests/course/mutation",
    "tests/course/staircase",
    "tests/course/test_bridges_simulation.py",
    "tests/course/test_lesson_builder.py",
    "tests/course/test_marking.py",
    "tests/course/test_released_lessons.py",
    "tests/docs/test_benchmark_scripts.py",
    "tests/docs/test_examples.py",
    "tests/docs/test_setting_up.py",
    "tests/docs/test_tools.py",
]


def pytest_addoption(parser):
    parser.addoption("--all", action="store_true", help="run the slow tests too")
    seeds = "the tiny problems on which the searches are held to the proved optimum"
    parser.addoption("--tiny-seeds", default="0:40", metavar="FIRST:STOP", help=seeds)


def pytest_configure(config):
    config.addinivalue_line("markers", "slow: runs only with --all, or when it is asked for")
    # A script's background job starts with Ctrl-C ignored, and would hand that on to its children.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    # xdist tells its workers this folder in UTF-8, which on Windows they would not expect.
    if hasattr(config, "workerinput"):
        os.environ.pop("PYTHONIOENCODING", None)
    elif config.getoption("numprocesses", None):
        os.environ["PYTHONIOENCODING"] = "utf-8"


def is_quick(config):
    """Whoever names files, or chooses with -k or -m, gets all that they asked for."""
    options = config.option
    return not (options.all or options.file_or_dir or options.keyword or options.markexpr)


def pytest_ignore_collect(collection_path, config):
    return (is_quick(config) and collection_path in [ROOT / name for name in SLOW]) or None


def pytest_terminal_summary(terminalreporter, config):
    if is_quick(config):
        terminalreporter.line("These were the quick tests. --all adds the slow ones.")


@functools.cache
def compile_kernels():
    """Compile once, so that no lesson prints the notice that a first run does."""
    from mdhvrp_lite.search import warm_up

    warm_up()


def pytest_sessionstart(session):
    if session.config.getoption("numprocesses", None):  # once for all of xdist's workers
        compile_kernels()


def pytest_collection_modifyitems(config, items):
    if is_quick(config):
        config.hook.pytest_deselected(items=[i for i in items if i.get_closest_marker("slow")])
        items[:] = [item for item in items if not item.get_closest_marker("slow")]
    untouched = functools.cache(is_untouched)
    for item in items:
        if isinstance(item, IPyNbCell):
            item.compare_outputs = as_if_saved(item.compare_outputs)
            if not untouched(item.path) and os.environ.get("CI") != "true":
                item.add_marker(pytest.mark.skip(reason="this notebook holds a learner's work"))


@pytest.hookimpl(wrapper=True)
def pytest_runtest_setup(item):
    if not isinstance(item, IPyNbCell):
        return (yield)
    compile_kernels()
    with pytest.MonkeyPatch.context() as patch:  # while nbval starts the lesson's kernel
        patch.setenv("PYTHONSTARTUP", str(ROOT / "tests/course/blank_figures.py"))
        return (yield)


def as_if_saved(compare):
    """Drop live widgets from a cell's new outputs, as the builder did from its saved ones."""
    return lambda new, saved: compare(lasting_outputs(new), saved)
