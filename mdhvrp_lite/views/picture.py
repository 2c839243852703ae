"""A figure that shows itself in a notebook, without pyplot and its list of open figures."""

import warnings
from base64 import b64encode
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from html import escape
from io import BytesIO
from threading import RLock
from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg, RendererAgg
from matplotlib.figure import Figure
from PIL import Image

from .alt import alt_text

SHARPNESS = 1.6
"""Pixels drawn for each pixel of the page, so that lines stay crisp on a fine screen."""

DPI = 96 * SHARPNESS
WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"

# The lock that matplotlib holds while it draws, so that we take turns with other people's figures.
_LOCK = getattr(Figure, "_render_lock", None) or RLock()


class Picture(Figure):
    def savefig(self, *args: Any, **kwargs: Any) -> None:
        with drawing():
            super().savefig(*args, **kwargs)

    def _ipython_display_(self) -> None:
        show(render(self), alt_text(self), {"text/plain": "<figure>"})


def render(figure: Figure) -> Image.Image:
    """The figure as pixels."""
    with drawing():
        figure.set_dpi(DPI)
        size = FigureCanvasAgg(figure).get_width_height()
        renderer = _renderer(*size)
        renderer.clear()
        figure.draw(renderer)
        return Image.frombytes("RGB", size, renderer.buffer_rgba(), "raw", "RGBX")


def png(image: Image.Image, *, exact: bool = False) -> bytes:
    """A PNG of 256 colours, which is a third of the size of an `exact` one."""
    file = BytesIO()
    if exact:
        image.save(file, "png", compress_level=1)
    else:
        _in_256_colours(image).save(file, "png")
    return file.getvalue()


def page_width(image: Image.Image) -> int:
    return round(image.width / SHARPNESS)


def show(
    image: Image.Image, words: str, richer: dict[str, Any], *, above: str = "", below: str = ""
) -> None:
    """Display `image` beside `richer` forms of it. Each viewer takes the best that it can show.

    One that takes HTML puts `above` and `below` round the image.
    """
    from IPython.display import display

    data, width = b64encode(png(image)).decode(), page_width(image)
    # JupyterLab, nbconvert and MyST-NB all ignore the `alt` of a PNG, so HTML carries the words.
    # The PNG is for what cannot show HTML, such as an export to LaTeX.
    tag = f'<img alt="{escape(words)}" width="{width}" src="data:image/png;base64,{data}">'
    bundle = {"text/html": above + tag + below, **richer, "image/png": data}
    display(bundle, metadata={"image/png": {"width": width, "alt": words}}, raw=True)


def live(widget: Any) -> dict[str, Any]:
    """The form in which a notebook shows a widget. ipywidgets 7, as on Colab, will not give it."""
    return {WIDGET_VIEW: {"version_major": 2, "version_minor": 0, "model_id": widget.model_id}}


def _in_256_colours(image: Image.Image) -> Image.Image:
    """The 64 commonest colours stay exact, or a wide grey area could turn lilac."""
    # The other methods lose the colours of small marks.
    rough = image.quantize(192, method=Image.Quantize.MAXCOVERAGE)
    palette = np.zeros((256, 3), np.uint8)
    palette.flat[: len(rough.getpalette() or [])] = rough.getpalette()
    entries, pixels = np.array(rough), np.asarray(image.convert("RGBX")).view("<u4")[..., 0]
    colours, counts = np.unique(pixels, return_counts=True)
    for entry, colour in enumerate(colours[np.argsort(-counts)[:64]].tolist(), start=192):
        entries[pixels == colour] = entry
        palette[entry] = list(colour.to_bytes(4, "little")[:3])
    result = Image.fromarray(entries)
    result.putpalette(palette.tobytes())
    return result


@lru_cache(maxsize=2)
def _renderer(width: int, height: int) -> RendererAgg:
    """A renderer remembers the size of each label, which makes a slider's next redraw quicker."""
    return RendererAgg(width, height, DPI)


@contextmanager
def drawing() -> Iterator[None]:
    """Hold this to draw or to measure text. A widget may draw on one thread and a cell on another.

    All figures share our renderers, and matplotlib's parser of mathematics.
    """
    with _LOCK:
        # A letter that no font has is drawn as a box, which is warning enough. The filter covers
        # only our own calls, and stays: `catch_warnings` would undo what another thread has set.
        missing = "Glyph .* missing from|Matplotlib currently does not"
        warnings.filterwarnings("ignore", missing, module=r"mdhvrp_lite\.views\.")
        yield
