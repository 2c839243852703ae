"""What every map that answers the mouse has: undo, a line to the browser, and a still picture.

The browser sends requests in order, and each gets one answer. See `web/editor_link.js`.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cache
from threading import RLock
from typing import Any, ClassVar, Generic, TypeVar

from matplotlib.figure import Figure

from ..alt import alt_text
from ..picture import live, render, show
from ..scripts import script, web_file

State = TypeVar("State")
Message = dict[str, Any]

_TOO_LATE = "Python changed the map before your last change arrived. Please make it again."


@dataclass(frozen=True)
class History(Generic[State]):
    """The present state, those that undo leads back to, and those that redo leads on to."""

    present: State
    past: tuple[State, ...] = ()
    future: tuple[State, ...] = ()

    def then(self, state: State) -> "History[State]":
        return self if state == self.present else History(state, (*self.past, self.present))

    def undo(self) -> "History[State]":
        if not self.past:
            return self
        return History(self.past[-1], self.past[:-1], (self.present, *self.future))

    def redo(self) -> "History[State]":
        if not self.future:
            return self
        return History(self.future[0], (*self.past, self.present), self.future[1:])


class Board(ABC, Generic[State]):
    """A map that can be changed by hand when it is the last line of a cell."""

    _script: ClassVar[str]
    """Its module in `web/`."""

    def __init__(self, town: Message, state: State) -> None:
        self._town = town
        self._widget: Any = None
        self._lock = RLock()  # JupyterLab may send requests on another thread while a cell runs
        self._era = 0
        """Counts the changes that the browser could not foresee. A request names the one it saw."""
        self._history = History(state)
        self._shown: Message = {"best": None}
        self._go_to(self._history)

    @abstractmethod
    def still(self) -> Figure:
        """The picture that stands in where there is no kernel."""

    @abstractmethod
    def _after(self, state: State, request: Message) -> State:
        """What `request` makes of `state`."""

    @abstractmethod
    def _priced(self, state: State) -> Message:
        """What the script draws. It includes the `cost`, and whether the state is `feasible`."""

    def _replace(self, state: State) -> None:
        """A change that comes from Python. It can be undone like any other."""
        with self._lock:
            self._go_to(self._history.then(state))
            self._era += 1
            self._send()

    def _receive(self, request: Message) -> None:
        with self._lock:
            history, refusal = self._history, ""
            try:
                if request["do"] in ("undo", "redo"):
                    self._go_to(history.undo() if request["do"] == "undo" else history.redo())
                    self._era += 1
                elif request["era"] == self._era:
                    self._go_to(history.then(self._after(history.present, request)))
                else:
                    refusal = _TOO_LATE
            except (Exception, KeyboardInterrupt) as error:  # raised, it would go to a hidden log
                refusal = f"That change was not made. {type(error).__name__}: {error}"
                self._era += 1  # the requests behind it were made as if it had worked
            self._send(request.get("ticket"), refusal)

    def _go_to(self, history: History[State]) -> None:
        """Pricing comes first, so that nothing has changed if it fails."""
        priced, before = self._priced(history.present), self._shown
        costs = [before["best"], priced["cost"] if priced["feasible"] else None]
        moved = history is not self._history
        self._history = history
        self._shown = priced | {
            "best": min((cost for cost in costs if cost is not None), default=None),
            "change": priced["cost"] - before["cost"] if moved else before.get("change"),
            "undo": bool(history.past),
            "redo": bool(history.future),
        }

    def _send(self, ticket: str | None = None, refusal: str = "") -> None:
        if self._widget is not None:
            self._widget.answer = self._shown | {
                "era": self._era,
                "ticket": ticket,
                "refusal": refusal,
            }

    def _connect(self) -> Any:
        with self._lock:
            if self._widget is None:
                self._widget = _widget_class(self._script)(town=self._town)
                self._widget.on_msg(lambda _widget, request, _buffers: self._receive(request))
                self._send()
            return self._widget

    def __repr__(self) -> str:
        return "<map editor>"

    def _ipython_display_(self) -> None:
        figure = self.still()
        bundle = {**live(self._connect()), "text/plain": repr(self)}
        below = "<p><em>A still picture. Run this cell to change the map by hand.</em></p>"
        show(render(figure), alt_text(figure), bundle, below=below)


@cache
def _widget_class(entry: str) -> Any:
    """anywidget is imported late, since only notebooks need it."""
    import anywidget
    import traitlets

    class MapWidget(anywidget.AnyWidget):
        _esm = script(entry)
        _css = web_file("editor.css")
        town = traitlets.Dict().tag(sync=True)
        answer = traitlets.Dict().tag(sync=True)

    return MapWidget
