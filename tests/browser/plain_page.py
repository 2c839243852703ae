"""A player alone in a page, as in exported HTML: no JupyterLab, kernel or network."""

from base64 import b64decode
from contextlib import contextmanager
from io import BytesIO

import numpy as np
from PIL import Image

# Keeps, on each canvas, the words written since it was last cleared, and where they stand.
NOTE_WORDS = """() => {
    const pen = CanvasRenderingContext2D.prototype;
    const { fillText, reset } = pen;
    pen.reset = function () { this.canvas.words = []; reset.call(this); };
    pen.fillText = function (...given) {
        this.canvas.words.push(given);
        fillText.apply(this, given);
    };
}"""


@contextmanager
def playing(browser, player, *, above="", **options):
    """The player's frame, once it has drawn itself. Its script may raise no error."""
    page, errors = browser.new_page(viewport={"width": 920, "height": 640}, **options), []
    page.on("pageerror", errors.append)
    try:
        page.set_content(above + player.html)
        frame = page.locator("iframe").element_handle().content_frame()
        frame.locator("#scrub[aria-valuetext]").wait_for(state="attached")
        frame.locator("canvas").evaluate_all("all => all.forEach(one => { one.words = []; })")
        frame.evaluate(NOTE_WORDS)
        yield frame
        assert not errors
    finally:
        page.close()


def scrub(frame, position):
    script = "(bar, value) => { bar.value = value; bar.dispatchEvent(new Event('input')); }"
    frame.locator("#scrub").evaluate(script, position)


def words_on(frame, canvas):
    """Each (words, x, y) of the latest drawing."""
    return frame.locator(canvas).evaluate("canvas => canvas.words")


def pixels_of(frame, canvas, colour):
    """A table of rows and columns, true where the canvas has just that colour."""
    address = frame.locator(canvas).evaluate("canvas => canvas.toDataURL()")
    image = Image.open(BytesIO(b64decode(address.partition(",")[2]))).convert("RGBA")
    return (np.asarray(image) == [*bytes.fromhex(colour[1:]), 255]).all(axis=2)
