"""The sittings of the course, and the files of the package that each mirrors."""

from pathlib import Path
from typing import NamedTuple

from IPython.display import HTML, display
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from mdhvrp_lite.model.errors import require_choice

PACKAGE = Path(__file__).resolve().parents[1]


class Sitting(NamedTuple):
    files: tuple[str, ...]
    """The files of the package that it mirrors."""
    weekend: bool = False
    """Whether it is on the short path through the course."""


SITTINGS = {
    "00": Sitting(("model/evaluation.py", "search/iaco.py"), weekend=True),
    "01": Sitting(("model/trip.py", "model/rules.py"), weekend=True),
    "02": Sitting(("model/travel.py", "model/trip.py", "search/kernels/timing.py"), weekend=True),
    "03": Sitting(("model/rules.py", "search/kernels/tour_price.py"), weekend=True),
    "03b": Sitting(
        ("search/kernels/route_price.py", "search/kernels/network.py", "search/context.py")
    ),
    "04": Sitting(("search/sweep.py", "search/split.py", "search/kernels/split.py"), weekend=True),
    "05": Sitting(("search/genetic.py",), weekend=True),
    "06": Sitting(("search/ants.py", "search/pheromone.py", "search/colony.py"), weekend=True),
    "06b": Sitting(("search/ants.py", "search/kernels/walk.py")),
    "07": Sitting(("search/smoothing.py", "search/colony.py"), weekend=True),
    "08": Sitting(("search/three_opt.py", "search/kernels/moves.py"), weekend=True),
    "09": Sitting(("search/iaco.py", "search/colony.py")),
    "09b": Sitting(("search/iaco.py", "search/colony.py", "search/running/methods.py")),
    "10": Sitting(
        ("experiments/statistics.py", "experiments/runner.py", "search/rivals/savings.py")
    ),
    "11": Sitting(("model/travel.py", "model/rules.py")),
    "11b": Sitting(("search/exact/partition.py",)),
    "11c": Sitting(
        ("search/exact/prover.py", "search/exact/pricing.py", "search/exact/partition.py")
    ),
    "12": Sitting(("search/lns/ruin_recreate.py", "search/lns/annealing.py")),
    "12b": Sitting(("search/lns/method.py", "search/lns/ruin_recreate.py")),
    "13": Sitting(("files/loading.py", "model/extras.py")),
}


def show_source(sitting: str) -> None:
    """List the package's files for a sitting. A click opens each.

    Parameters
    ----------
    sitting
        Its number, such as "06" or "06b".
    """
    require_choice("sitting", sitting, SITTINGS)
    display(HTML("".join(map(_folded, SITTINGS[sitting].files))))


def _folded(name: str) -> str:
    code = (PACKAGE / name).read_text(encoding="utf-8")
    # JupyterLab colours the class `highlight` to suit its theme.
    listing = highlight(code, PythonLexer(), HtmlFormatter(cssclass="highlight"))
    return (
        '<details class="mdhvrp-source tex2jax_ignore mathjax_ignore">'
        f"<summary>Read <code>mdhvrp_lite/{name}</code> ({len(code.splitlines())} lines)</summary>"
        f"{listing}</details>"
    )
