"""Install the lowest allowed version of each dependency, and run the quick tests.

Run it with Python 3.11, the lowest that we allow. Options go to pytest.
"""

import argparse
from pathlib import Path
from tempfile import TemporaryDirectory

from scratch import TWO_WORKERS, UV, copy_kit, new_environment, run

# Slow tests that are the only ones to use some dependency.
USING_EXTRAS = [
    "tests/browser/test_site.py",
    "tests/course/test_marking.py",
    "tests/course/test_lesson_builder.py",
    "tests/course/test_open_lab.py",
    "tests/experiments/test_compare_runs.py",
    "tests/search/test_exact.py",
]


def main():
    _, for_pytest = argparse.ArgumentParser(description=__doc__).parse_known_args()
    with TemporaryDirectory() as scratch:
        kit = copy_kit(Path(scratch, "kit"))
        python = new_environment(kit / ".venv")
        lowest = ["--resolution", "lowest-direct", "--only-binary", ":all:"]
        run(*UV, "pip", "install", "--python", python, *lowest, "--editable", ".[test]", cwd=kit)
        run(python, "-m", "pip", "list", cwd=kit)
        run(python, "-m", "pytest", *TWO_WORKERS, *for_pytest, cwd=kit)
        run(python, "-m", "pytest", *TWO_WORKERS, *USING_EXTRAS, *for_pytest, cwd=kit)


if __name__ == "__main__":
    main()
