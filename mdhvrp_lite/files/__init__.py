"""Problems and plans on disk. No lesson needs this code: it is here to be patient with files.

To follow a problem from its file, read these in order:

1. loading           `load` and `describe`: tables, or a benchmark file?
2. reading           what comes of either: the problem, and what was understood
3. tables/assemble   the steps from sheets to a problem; tables/__init__ has a file for each
4. benchmarks/formats, and then the reader of the format that you want

They stand on sheets/, which makes a grid of text of any file, and on text/, which knows what
people type. Read those only when you need them.

The ways out are `saving`, for a problem, and `plans`, which also reads a plan. Every file passes
through `disk`, and keeps within `limits`.
"""

from .loading import describe, load
from .plans import load_plan, save_plan, save_timetable
from .reading import Reading
from .saving import save_problem

__all__ = [
    "Reading", "describe", "load", "load_plan", "save_plan", "save_problem", "save_timetable",
]  # fmt: skip
