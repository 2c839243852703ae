"""Where the money goes: the five terms of Eq. 1, and any extra costs."""

from collections.abc import Iterable, Mapping
from itertools import cycle

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from ..model import Evaluation, InputError, Plan, Problem, evaluate
from . import style
from .alt import describe, listed
from .marks import ink_on


def plot_costs(
    problem: Problem, plans: Plan | Mapping[str, Plan | Evaluation], *, ax: Axes | None = None
) -> Figure:
    """One plan's cost with a bar for each term, or a stacked bar for each of several plans.

    Parameters
    ----------
    problem
        The problem that prices them.
    plans
        A plan, or `{label: plan}`. There, a plan priced on another problem is given as its
        `Evaluation`.
    ax
        Axes to draw on. By default, those of a new figure.

    Examples
    --------
    >>> from mdhvrp_lite import load, solve
    >>> result = solve(load("paper32"), iterations=3)
    >>> figure = plot_costs(result.problem, {"ours": result.plan})
    """
    if not isinstance(plans, Mapping):
        figure, ax = style.axes_for(ax, (style.WIDTH, 2.3))
        draw_terms(ax, evaluate(problem, plans))
        return figure
    if not plans:
        raise InputError("plot_costs needs at least one plan")
    priced = {
        label: plan if isinstance(plan, Evaluation) else evaluate(problem, plan)
        for label, plan in plans.items()
    }
    figure, ax = style.axes_for(ax, (style.WIDTH, 1.1 + 0.58 * len(plans)))
    _draw_stacks(ax, priced)
    return figure


def draw_terms(ax: Axes, evaluation: Evaluation, limit: float | None = None) -> None:
    """A bar for each term, on an axis that reaches at least to `limit`."""
    terms = evaluation.terms
    shades = list(_shades(terms).values())
    ax.barh(range(len(terms)), list(terms.values()), 0.7, color=shades)
    for row, value in enumerate(terms.values()):
        ax.text(value, row, f" {value:,.1f}", va="center", size=style.SMALL, color=style.INK)
    style.label_rows(ax, [style.shorten(term) for term in terms])
    ax.set_xlim(0, max(limit or 0, 1.25 * max(terms.values())) or 1)
    ax.locator_params(axis="x", nbins=4)
    ax.set_xlabel(f"{style.COST_LABEL}, {evaluation.cost:,.1f} in all")
    describe(ax, f"Bars of the cost by term, {_in_words(evaluation)}.")


def _draw_stacks(ax: Axes, priced: Mapping[str, Evaluation]) -> None:
    room = 1.12 if all(evaluation.feasible for evaluation in priced.values()) else 1.32
    end = room * max(evaluation.cost for evaluation in priced.values()) or 1
    shades = _shades(term for evaluation in priced.values() for term in evaluation.terms)
    paid = {term for each in priced.values() for term, value in each.terms.items() if value}
    for row, evaluation in enumerate(priced.values()):
        left, too_thin = 0.0, []
        for term, value in evaluation.terms.items():
            shade, figures = shades[term], f"{value:,.1f}"
            ax.barh(row, value, 0.52, left=left, color=shade)
            if value / end * style.inches(ax)[0] > 0.08 * len(figures):
                text = ax.text(left + value / 2, row, figures, color=ink_on(shade))
                text.set(ha="center", va="center", size=style.SMALL)
            elif term in paid:
                too_thin.append(f"{style.shorten(term)} {figures}")
            left += value
        # The thin parts are mostly the last, so their figures go under the end of the bar.
        under = ax.text(left, row + 0.31, listed(too_thin, ",  ", most=5), ha="right", va="top")
        under.set(size=style.SMALL, color=style.INK, in_layout=False, **style.as_text())
        if left / end * style.inches(ax)[0] < 0.08 * len(under.get_text()):
            under.set(x=0, ha="left")
        total = f"  {left:,.1f}" + ("" if evaluation.feasible else ", infeasible")
        ink = style.INK if evaluation.feasible else style.RED
        ax.text(left, row, total, va="center", size=style.SMALL, weight="bold", color=ink)
    style.label_rows(ax, [style.shorten(label, 36) for label in priced])
    ax.set(xlim=(0, end), ylim=(len(priced) - 0.3, -0.4), xlabel=style.COST_LABEL)
    bars = (
        f"{label}{'' if evaluation.feasible else ', infeasible'}: {_in_words(evaluation)}"
        for label, evaluation in priced.items()
    )
    describe(ax, f"A bar of the cost by term for each plan. {listed(bars, '; ')}.")
    keys = {style.shorten(term, 24): Patch(color=shade) for term, shade in shades.items()}
    style.legend(ax, keys, above=len(keys) <= 7)


def _in_words(evaluation: Evaluation) -> str:
    terms = listed(f"{term} {value:,.1f}" for term, value in evaluation.terms.items())
    return f"{evaluation.cost:,.1f} in all ({terms})"


def _shades(terms: Iterable[str]) -> dict[str, str]:
    spare = cycle((style.GREEN, style.WINE, style.OLIVE, style.PINK, style.TEAL))
    return {term: style.TERM_COLOURS.get(term) or next(spare) for term in dict.fromkeys(terms)}
