"""Install the lowest version that pyproject.toml allows of each dependency, and run the tests.

Run it with Python 3.11, the lowest that we allow. Options go to pytest.
"""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from scratch import TWO_WORKERS, UV, copy_kit, new_environment, run


def main():
    with TemporaryDirectory() as scratch:
        kit = copy_kit(Path(scratch, "kit"))
        python = new_environment(kit / ".venv")
        lowest = ["--resolution", "lowest-direct", "--only-binary", ":all:"]
        run(*UV, "pip", "install", "--python", python, *lowest, "--editable", ".[test]", cwd=kit)
        run(python, "-m", "pip", "list", cwd=kit)
        run(python, "-m", "pytest", *TWO_WORKERS, *sys.argv[1:], cwd=kit)


if __name__ == "__main__":
    main()
