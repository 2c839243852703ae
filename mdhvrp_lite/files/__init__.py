"""Problems and plans on disk. No lesson needs this code: it is here to be patient with files.

Start at `loading`, which hands a file to one of two chains of readers:

    your own tables:   text -> sheets -> tables -> Reading
    a public problem:  text -> benchmarks -> Reading

A `Reading` holds the problem, and says what was understood on the way to it.

`saving` writes a problem, `plans` reads and writes a plan, and `timetable` sets a plan out for
a spreadsheet. All of them stand on `disk`, and keep within `limits`.
"""

from .loading import describe, load
from .plans import load_plan, save_plan, save_timetable
from .reading import Reading
from .saving import save_problem

__all__ = [
    "Reading", "describe", "load", "load_plan", "save_plan", "save_problem", "save_timetable",
]  # fmt: skip
