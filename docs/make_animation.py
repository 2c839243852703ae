"""Film the README's animation again: `python docs/make_animation.py`. It needs Chromium."""

import sys
from collections.abc import Iterator
from io import BytesIO
from pathlib import Path

from PIL import Image
from playwright.sync_api import Page

from mdhvrp_lite import load, solve, views

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from browser.lab_driver import chromium

ITERATIONS = (1, 4, 8, 13, 19, 26, 34, 43, 50)
FRAMES_OF_A_WALK = 22
BEATS = 4  # of an iteration: walk, keep the best, evaporate, lay


def photographs(page: Page) -> Iterator[tuple[Image.Image, int]]:
    """Each frame, and its milliseconds: some of the walks, and then one decision."""
    film = page.frame_locator("iframe")

    def seek(position: float) -> None:
        film.locator("#scrub").fill(f"{position:g}")

    def photograph() -> Image.Image:
        film.locator("#scrub").blur()
        return Image.open(BytesIO(page.locator("iframe").screenshot())).convert("RGB")

    for iteration in ITERATIONS:
        for frame in range(1, FRAMES_OF_A_WALK + 1):
            seek(BEATS * (iteration - 1) + 0.4 * frame / FRAMES_OF_A_WALK)
            yield photograph(), 80
    seek(BEATS * 10)
    film.locator(".follow").click()
    for beat in (3, 4, 5):
        seek(beat)
        yield photograph(), 2500


# The run of lesson 00.
run = solve(load("town24"), "aco", seed=0, iterations=50, alpha=1, q0=0, rho_min=0.9)
with chromium() as browser:
    page = browser.new_page(viewport={"width": 900, "height": 600})
    page.set_content(views.film(run).html)
    images, durations = zip(*photographs(page), strict=True)

# With one palette for all frames, the file need hold only what moves.
samples = [*images[::FRAMES_OF_A_WALK], images[-1]]
sheet = Image.new("RGB", (images[0].width, images[0].height * len(samples)))
for row, image in enumerate(samples):
    sheet.paste(image, (0, row * image.height))
palette = sheet.quantize(64, method=Image.Quantize.FASTOCTREE)
first, *rest = (image.quantize(palette=palette, dither=Image.Dither.NONE) for image in images)
path = Path(__file__).with_name("pheromone.gif")
first.save(path, save_all=True, append_images=rest, duration=list(durations), loop=0)
