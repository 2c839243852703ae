"""A tab for pages on the disk, with the network cut off."""

import re
from contextlib import contextmanager

PATIENCE = 60_000


@contextmanager
def offline_page(browser, width, height):
    """It fails its test on a request to anywhere but the disk, or on a script's error."""
    context = browser.new_context(offline=True, viewport={"width": width, "height": height})
    context.set_default_timeout(PATIENCE)
    faults = []

    def refuse(route):
        faults.append(f"asked for {route.request.url}")
        route.abort()

    context.route(re.compile("^(?!file:)"), refuse)
    context.on("weberror", lambda thrown: faults.append(str(thrown.error)))
    yield context.new_page()
    context.close()
    assert faults == []
