"""The methods that look for a good plan.

The files at this level are the paper's algorithm. Where it leaves a gap we had to choose, and a
few steps are our own: docs/methods.md marks each. In the order of the lessons:

    context.py      a plan's price (lesson 03b), and the plan as a giant tour (04)
    sweep.py        a first plan (04)
    split.py        the best cuts in an order of the customers (04)
    genetic.py      plans that breed: Eq. 10, 18 and 19 (05)
    ants.py         how an ant chooses: Eq. 11 and 12 (06, 06b)
    pheromone.py    how trails are laid and fade: Eq. 13 to 16 (06, 06b)
    colony.py       the colony's loop (06)
    smoothing.py    Eq. 17 (07)
    three_opt.py    local search (08)
    iaco.py         all of them together (09)

The folders can wait. `rivals/`, `exact/` and `lns/` have the other methods (lessons 10 to 12).
`running/` has budgets, options and recording. `kernels/` and `compiler/` are there for speed.
"""

from .context import Price, Search
from .running.methods import METHODS, Method
from .running.preparing import warm_up
from .running.result import Frame, Record, Result
from .running.run import iterate, solve
from .running.state import State

__all__ = [
    "METHODS",
    "Frame",
    "Method",
    "Price",
    "Record",
    "Result",
    "Search",
    "State",
    "iterate",
    "solve",
    "warm_up",
]
