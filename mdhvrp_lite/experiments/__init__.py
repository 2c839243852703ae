"""Many runs at equal budgets, and what can be concluded from them.

runner           `compare` itself: start here
trial            one run, and what is kept of it
statistics       the interval, the sign test and Holm's correction, as in lesson 10
comparison       the runs together, and their tables; `report` and `figure` show them
store, loading   runs on disk, and a comparison read back from them
best_known       the cost from which gaps are measured
"""

from .comparison import Comparison
from .loading import load_comparison
from .runner import compare

__all__ = ["Comparison", "compare", "load_comparison"]
