"""The methods that look for a good plan.

The paper's algorithm has a file for each idea. In the order of the lessons:

    context.py                          a plan as a giant tour, and its price
    sweep.py, split.py                  a first plan, and the best cuts in an order (lesson 04)
    genetic.py                          plans that breed (05)
    visibility.py, ants.py              how an ant builds a plan (06)
    pheromone.py, colony.py             how a colony learns (06)
    smoothing.py, three_opt.py          its two improvements (07 and 08)
    iaco.py                             all of them together (09)

A method yields one `State` after another. `methods.py` names the methods, `options.py` checks
what a caller asks of one, and `run.py` runs it to its end. The other methods are in `rivals/`,
`exact/` and `lns/` (lessons 10 to 12). `additions/` goes beyond the paper, and `kernels/` is there
for speed. Both can wait.
"""

from .context import Price, Search
from .methods import METHODS
from .preparing import warm_up
from .result import Frame, Record, Result
from .run import iterate, solve
from .state import State

__all__ = [
    "METHODS",
    "Frame",
    "Price",
    "Record",
    "Result",
    "Search",
    "State",
    "iterate",
    "solve",
    "warm_up",
]
