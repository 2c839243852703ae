"""What surrounds a method while it runs. The paper's algorithm can be read without it.

run.py, methods.py            `solve`, and the table of methods
options.py                    how options reach a method, and how a wrong one is refused
budget.py, interrupts.py      when a search ends
state.py, result.py           what a method yields, and what a run gives back
recorder.py, filming.py       the best plan, the history and the film
warm_start.py                 a caller's plan, fitted to the problem
scouts.py                     the extra local search that `iaco` gets on a tiny problem
trails.py                     how the colony's matrices are stored and checked
preparing.py, rehearsal.py    compiling before the clock starts
"""
