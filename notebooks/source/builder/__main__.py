"""Run the lessons' sources, and write the learner's and the solved notebook of each."""

import argparse
import sys
from pathlib import Path

from mdhvrp_lite.course.saved import LESSON_NAME, number_of
from mdhvrp_lite.model.errors import InputError

from .running import build

SOURCES = Path(__file__).resolve().parents[1]


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m notebooks.source.builder", description=__doc__)
    parser.add_argument("lessons", nargs="*", metavar="NN", help="such as 06 or 06b (default: all)")
    parser.add_argument("--force", action="store_true", help="overwrite work done in a notebook")
    options = parser.parse_args(arguments)
    sources = {number_of(p): p for p in SOURCES.glob(f"{LESSON_NAME}.py")}
    numbers = [number.zfill(2) for number in options.lessons] or sorted(sources)
    if unknown := [number for number in numbers if number not in sources]:
        parser.error(f"there is no lesson {unknown[0]}, only {', '.join(sorted(sources))}")
    status = 0
    for number in numbers:
        try:
            build(sources[number], force=options.force)
        except InputError as error:
            print(f"Lesson {number} was not built: {error}", file=sys.stderr)
            status = 1
    return status


if __name__ == "__main__":
    sys.exit(main())
