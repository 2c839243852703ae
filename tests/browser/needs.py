"""For tests that cannot run without Chromium."""

import os
from contextlib import contextmanager

import pytest

from browser.lab_driver import NoBrowserError, chromium


@contextmanager
def chromium_or_skip():
    try:
        with chromium() as running:
            yield running
    except NoBrowserError as missing:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(str(missing))


def needs_chromium():
    """For a test of a script that starts its own."""
    with chromium_or_skip():
        pass
