"""What every player has in common. Its data go to the browser once, and play with no kernel."""

import json
import zlib
from abc import ABC, abstractmethod
from base64 import b64encode
from html import escape
from typing import Any, ClassVar

from matplotlib.figure import Figure

from .alt import alt_text
from .picture import render, show
from .scripts import script, web_file


class Player(ABC):
    """Something that plays when it is the last line of a cell."""

    _name: ClassVar[str]
    """Its page is `web/NAME.html`, with `NAME.css` and `NAME.js`."""
    _title: ClassVar[str]
    _height: ClassVar[int] = 520
    """In pixels. This leaves room for three rows of controls in JupyterLab on a small laptop."""

    @abstractmethod
    def still(self) -> Figure:
        """The picture that stands in where the player cannot run."""

    @abstractmethod
    def _content(self) -> dict[str, Any]:
        """What the script is given. It travels as data, so no name in it can become markup."""

    @property
    def html(self) -> str:
        """The player, which needs no network or kernel: for a web page or an HTML widget."""
        text = json.dumps(self._content(), separators=(",", ":"), allow_nan=False)
        page = (
            f'<!doctype html><html lang="en"><meta charset="utf-8"><title>{self._title}</title>'
            f"<style>{web_file('player.css')}{web_file(f'{self._name}.css')}</style>"
            f'<body data-packed="{b64encode(zlib.compress(text.encode())).decode()}">'
            f"{web_file(f'{self._name}.html')}"
            f'<script type="module">{script(f"{self._name}.js")}</script></body></html>'
        )
        return (
            f'<iframe class="mdhvrp-player mdhvrp-{self._name}" title="{self._title}" '
            f'style="width:100%;max-width:900px;height:{self._height}px;border:0" '
            f'sandbox="allow-scripts" srcdoc="{escape(page)}"></iframe>'
        )

    def __repr__(self) -> str:
        return f"<{self._title.lower()}>"

    def _ipython_display_(self) -> None:
        # GitHub and an untrusted notebook take the HTML but remove the frame from it. The style
        # hides the still only while the frame is there.
        figure = self.still()
        above = f"<style>.mdhvrp-player + div {{ display: none }}</style>{self.html}<div>"
        below = "<p><em>A still picture. Run this cell to play it.</em></p></div>"
        show(render(figure), alt_text(figure), {"text/plain": repr(self)}, above=above, below=below)
