"""A map as a file."""

from io import BytesIO

from ..files.disk import PathLike, as_path, require_writable, write_bytes
from ..model import Plan, Problem, evaluate
from . import style
from .route_map import plot_map

MAP_SUFFIXES = (".png", ".svg", ".pdf")


def save_map(problem: Problem, plan: Plan | None, path: PathLike) -> None:
    """Write the map as .png, .svg or .pdf; with None for a plan, only the places are drawn."""
    path = as_path(path)
    require_writable(path, MAP_SUFFIXES)
    title = style.shorten(problem.name, 40)
    if plan is not None:
        evaluation = evaluate(problem, plan)
        title += f": cost {evaluation.cost:,.1f}" + ("" if evaluation.feasible else ", infeasible")
    figure = plot_map(problem, plan)
    figure.axes[0].set_title(title, color=style.INK, **style.as_text())
    content = BytesIO()
    figure.savefig(content, format=path.suffix[1:].lower(), dpi=200, bbox_inches="tight")
    write_bytes(path, content.getvalue())
