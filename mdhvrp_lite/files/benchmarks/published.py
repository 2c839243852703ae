"""Set our costs beside published ones, which come in other units and under other roundings."""

import re
from contextlib import suppress
from decimal import Decimal
from pathlib import Path

import numpy as np

from ...model import Evaluation, InputError
from ...model.errors import warn
from ..disk import read_text
from . import vrplib_solution
from .benchmark import ROUNDINGS

_UNITS = {1: "", 10: ", in tenths", 1000: ", in thousandths", 0.01: ", in hundreds"}
# As in "COMMENT : 524.61" and "COMMENT : (Christofides, Best value: 524.61)".
_COST_IN_COMMENT = re.compile(
    r"^[^\S\n]*COMMENT[^\S\n]*:"
    r"(?:[ \t\"(]*(?=[\d.]+[ \t\")]*$)|.{0,200}?\b(?:best|bks|opt|cost|length)[a-z :=(-]{0,40})"
    r"(\d{1,15}\.\d{1,20})",
    re.IGNORECASE | re.MULTILINE,
)


def warn_of_a_finer_cost(path: Path, text: str, rounding: str) -> None:
    """The CMT and Golden sets look like those that round, but their best costs are unrounded."""
    costs = {"its comment": found[1]} if (found := _COST_IN_COMMENT.search(text[:20_000])) else {}
    with suppress(InputError, OSError, ValueError):
        solution = path.with_suffix(".sol")
        if solution.is_file() and (cost := vrplib_solution.stated_cost(read_text(solution))):
            costs[solution.name] = cost
    for source, cost in costs.items():
        if abs(ROUNDINGS[rounding].apply(float(cost)) - float(cost)) > 1e-6:
            warn(
                f"{path}: {source} gives an unrounded cost, {cost}, but by default "
                f"{ROUNDINGS[rounding].meaning}. To compare with that cost, use --rounding none "
                '(in Python, rounding="none")'
            )
            return


def costs_by_rounding(unrounded: Evaluation) -> dict[str, float]:
    """What a benchmark plan costs under each rounding, from its unrounded legs."""
    costs = dict.fromkeys(ROUNDINGS, unrounded.cost)
    for trip in unrounded.trips:
        legs = np.array([stop.leg for stop in trip.stops])
        for name, rounding in ROUNDINGS.items():
            costs[name] += trip.vehicle.distance_cost * (rounding.apply(legs) - legs).sum()
    return costs


def agreement(stated: str, rounding: str, costs: dict[str, float]) -> str:
    """In words, whether the `stated` figure is the cost under `rounding`, or under another."""
    units = {name: unit for name in costs if (unit := _unit(stated, costs[name])) is not None}
    if rounding in units:
        return f"the same{units[rounding]}"
    # A solver that works in thousandths has rounded every leg to one, which is no other plan.
    if rounding == "none" and "exact" in units:
        return f"the same{units['exact']}, once each leg is rounded to three decimals"
    if units:
        name, unit = next(iter(units.items()))
        meaning = ROUNDINGS[rounding].meaning
        return f"not the same, since here {meaning}; --rounding {name} gives that figure{unit}"
    return "not the same" + (", under any --rounding" if len(costs) > 1 else "")


def _unit(stated: str, cost: float) -> str | None:
    """The words for the unit in which `stated` is `cost`, as far as its digits go."""
    figure, last_place = float(stated), 10.0 ** int(Decimal(stated).as_tuple().exponent)
    slack = max(last_place / 2, 0.01) + 1e-12 * figure  # two decimals are often cut, not rounded
    for factor, words in _UNITS.items():
        # In another unit, a figure of one or two digits would agree by chance.
        if abs(figure - factor * cost) <= slack and (factor == 1 or slack < figure / 1000):
            return words
    return None
