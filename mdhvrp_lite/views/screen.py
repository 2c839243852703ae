"""Where a widget shows its figure or player, and says when that is out of date."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from anywidget import AnyWidget
from ipywidgets import Widget
from matplotlib.figure import Figure
from PIL import Image
from traitlets import Bool, Dict, Float, List, Unicode

from .. import cut_short
from .alt import alt_text
from .picture import page_width, png, render
from .player import Player
from .scripts import script, web_file


class Screen(AnyWidget):
    """The kernel's half of `web/screen.js`. It goes in a box, under the controls that change it."""

    _esm = script("screen.js")
    _css = web_file("screen.css")

    picture = Dict().tag(sync=True)
    """A figure's `png`, `width` and `alt`, or a player's `html`, or nothing."""
    answered: "List[tuple[str, str, Any]]" = List().tag(sync=True)
    """Each control's id, trait and value at the last drawing. The browser compares these with its
    own, so it knows that the picture is out of date even while the kernel is busy."""
    busy = Bool(False).tag(sync=True)
    progress = Float(None, allow_none=True).tag(sync=True)
    error = Unicode().tag(sync=True)
    slow = Bool(False).tag(sync=True)
    """A quick drawing is marked only if it is late, so that a slider does not make it flicker."""

    def put(self, drawn: Figure | Player) -> None:
        self._shown: Player | tuple[Image.Image, str]
        if isinstance(drawn, Player):
            self.picture, self._shown = {"html": drawn.html}, drawn
        else:
            image, words = render(drawn), alt_text(drawn)
            self.picture = {"png": png(image, exact=True), "width": page_width(image), "alt": words}
            self._shown = image, words

    def still(self) -> tuple[Image.Image, str]:
        """What was last put here, as an image and in words."""
        if isinstance(self._shown, Player):
            figure = self._shown.still()
            return render(figure), alt_text(figure)
        return self._shown

    @contextmanager
    def working(self, controls: Iterable[Widget] = ()) -> Iterator[None]:
        """Mark the picture while the block answers `controls`, and after it if it fails."""
        asked = settings_of(controls)
        with self.hold_sync():
            self.busy, self.progress = True, None
        failure = ""
        try:
            # A picture made from an interrupted search would mislead.
            with cut_short.announcing_to(cut_short.refuse):
                yield
        except (Exception, KeyboardInterrupt) as error:  # raised, it would go to a hidden log
            failure = f"{type(error).__name__}: {error}".removesuffix(": ")
        finally:
            with self.hold_sync():
                self.busy, self.answered, self.error = False, asked, failure

    def report(self, share: float) -> None:
        self.progress = round(float(share), 2)  # rounded, so that at most 100 messages are sent


def settings_of(controls: Iterable[Widget]) -> list[tuple[str, str, Any]]:
    """Of those controls whose value is the same thing in Python and in the browser."""
    settings = []
    for control in controls:
        trait = "index" if control.has_trait("index") else "value"  # a menu sends only its index
        value = getattr(control, trait)
        parts = value if isinstance(value, tuple) else [value]
        if trait in control.keys and all(isinstance(part, int | float | str) for part in parts):
            settings.append((control.model_id, trait, value))
    return settings
