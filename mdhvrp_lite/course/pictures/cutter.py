"""A round trip whose legs are cut with the mouse, and joined again by the lesson's own code."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from matplotlib.figure import Figure

from ...model import Customer, Depot, Problem, VehicleType
from ...views.editor.board import Board, Message
from ...views.town import town

Tour = list[int]


@dataclass(frozen=True)
class Cut:
    tour: Tour
    cuts: tuple[int, ...] = ()
    """In the order of the clicks. Cut `i` is the leg that arrives at position `i`."""


class Cutter(Board[Cut]):
    """`joins(tour, cuts)` gives the other tours that two or three cuts allow."""

    _script = "editor_cuts.js"

    def __init__(
        self,
        spots: Sequence[tuple[float, float]],
        tour: Sequence[int],
        joins: Callable[[Tour, list[int]], Iterable[Sequence[int]]],
        length: Callable[[Tour], float],
        plot: Callable[[dict[str, Tour]], Figure],
    ) -> None:
        self._joins, self._length, self._plot = joins, length, plot
        customers = tuple(Customer(str(spot), *spots[spot]) for spot in range(1, len(spots)))
        places = Problem(
            customers, (Depot("0", *spots[0]),), (VehicleType("van", "0", capacity=0),)
        )
        super().__init__(town(places), Cut(list(tour)))

    @property
    def tour(self) -> Tour:
        """The tour on the map."""
        return list(self._history.present.tour)

    def still(self) -> Figure:
        """The joins of three cuts that are spread round the tour, unless some have been made."""
        state, size = self._history.present, len(self.tour)
        if len(state.cuts) < 2:
            state = Cut(state.tour, (size // 4, size // 2, size * 4 // 5))
        tours = {f"join {n}": tour for n, tour in enumerate(self._offers(state), start=1)}
        return self._plot({"before": state.tour, **tours})

    def _offers(self, state: Cut) -> list[Tour]:
        if len(state.cuts) < 2:
            return []
        return [list(map(int, tour)) for tour in self._joins(list(state.tour), sorted(state.cuts))]

    def _after(self, state: Cut, request: Message) -> Cut:
        if request["do"] == "cut":
            return Cut(state.tour, tuple(request["cuts"]))
        return Cut([(place + 1) % len(state.tour) for place in request["tour"]])

    def _priced(self, state: Cut) -> Message:
        def places(tour: Tour) -> Tour:
            """On a map the depot comes last, and among the spots it comes first."""
            return [(spot - 1) % len(tour) for spot in tour]

        offers = self._offers(state)
        return {
            "tour": places(state.tour),
            "cuts": list(state.cuts),
            "joins": [{"tour": places(tour), "length": self._length(tour)} for tour in offers],
            "cost": self._length(state.tour),
            "feasible": True,
        }
