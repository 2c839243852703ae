"""A map as a file."""

from ..files.disk import IMAGE_SUFFIXES, PathLike, as_path, require_writable, write_figure
from ..model import Plan, Problem, evaluate
from . import style
from .route_map import plot_map


def save_map(problem: Problem, plan: Plan | None, path: PathLike) -> None:
    """Write the map as .png, .svg or .pdf; with None for a plan, only the places are drawn."""
    path = as_path(path)
    require_writable(path, IMAGE_SUFFIXES)
    title = style.shorten(problem.name, 40)
    if plan is not None:
        evaluation = evaluate(problem, plan)
        title += f": cost {evaluation.cost:,.1f}" + ("" if evaluation.feasible else ", infeasible")
    figure = plot_map(problem, plan)
    style.title(figure.axes[0], title, size=12)
    write_figure(path, figure, dpi=200)
