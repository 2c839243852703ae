"""Real JupyterLab in a real browser, for tests and for screenshots."""

import json
import os
import secrets
import shutil
import subprocess
import sys
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from playwright.sync_api import sync_playwright

LESSON_SECONDS = 300
PANEL = "window.jupyterapp?.shell.currentWidget"
QUIET_BROWSER = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
]
SETTINGS = {
    "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
    "docmanager-extension/plugin": {"autosave": False},
    "notebook-extension/tracker": {"windowingMode": "none"},  # every cell is in the page
}


class NoBrowserError(Exception):
    pass


@contextmanager
def chromium():
    with sync_playwright() as playwright:
        names = ["chromium", "chromium-browser", "google-chrome"]
        found = [*map(shutil.which, names), playwright.chromium.executable_path]
        program = next((path for path in found if path and Path(path).exists()), None)
        if program is None:
            raise NoBrowserError("needs Chromium: install it, or run `playwright install chromium`")
        browser = playwright.chromium.launch(executable_path=program, args=QUIET_BROWSER)
        try:
            yield browser
        finally:
            browser.close()


@dataclass
class Server:
    process: subprocess.Popen
    url: str
    token: str
    folder: Path


@contextmanager
def jupyterlab(scratch, start=(), lessons=None, seconds=120):
    """`mdhvrp lab` on loopback, with the lessons and all of Jupyter's files under `scratch`.

    `start` is another command that opens the course, and `lessons` the folder that it serves.
    """
    lessons = lessons or scratch / "lessons"
    for plugin, values in SETTINGS.items():
        path = scratch / "config/lab/user-settings/@jupyterlab" / f"{plugin}.jupyterlab-settings"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(values))
    folders = {
        "JUPYTER_CONFIG_DIR": "config",
        "JUPYTER_DATA_DIR": "data",
        "JUPYTER_RUNTIME_DIR": "runtime",
        "IPYTHONDIR": "ipython",
    }
    token = secrets.token_hex(16)
    environment = os.environ | {name: str(scratch / place) for name, place in folders.items()}
    command = [
        *(start or (sys.executable, "-m", "mdhvrp_lite", "lab", lessons)),
        *("--no-browser", "--ip=127.0.0.1", "--port=0", "--expose-app-in-browser"),
        "--LabApp.news_url=",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.extension_manager=readonly",
    ]
    log = scratch / "jupyterlab.log"
    with log.open("w") as output:
        process = subprocess.Popen(
            command,
            cwd=scratch,
            env=environment | {"JUPYTER_TOKEN": token},
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
        )
    try:
        deadline = time.monotonic() + seconds
        while "is running at" not in log.read_text(errors="replace"):
            if process.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError(f"JupyterLab did not start:\n{log.read_text(errors='replace')}")
            time.sleep(0.2)
        record = next((scratch / "runtime").glob("jpserver-*.json"))
        yield Server(process, json.loads(record.read_text())["url"], token, lessons)
    finally:
        process.terminate()
        try:
            process.wait(30)
        except subprocess.TimeoutExpired:
            process.kill()


class Lab:
    """One browser tab on a server. `open` and `run` return its Playwright page."""

    def __init__(self, browser, server):
        self.server = server
        self.page = browser.new_page(viewport={"width": 1366, "height": 768})
        self.page.set_default_timeout(60_000)

    def open(self, lesson):
        """Open a lesson, given as "00", "solutions/05" or a file name, and wait for its kernel."""
        path = min(self.server.folder.glob(f"{lesson}*")).relative_to(self.server.folder)
        workspace = f"{self.server.url}lab/workspaces/{secrets.token_hex(4)}"
        self.page.goto(f"{workspace}/tree/{path.as_posix()}?token={self.server.token}")
        idle = f"{PANEL}?.sessionContext?.session?.kernel?.status === 'idle'"
        self.page.wait_for_function(idle, polling=200, timeout=LESSON_SECONDS * 1000)
        self.page.locator("#jupyterlab-splash").wait_for(state="detached")
        return self.page

    def run(self, lesson):
        """Open a lesson, run every cell, and wait until the last is done. No cell may fail."""
        page = self.open(lesson)
        page.evaluate(
            """() => { window.jupyterapp.commands.execute('notebook:run-all-cells')
                .finally(() => { window.lessonHasRun = true; }); }"""
        )
        page.wait_for_function("window.lessonHasRun", timeout=LESSON_SECONDS * 1000)
        page.wait_for_function("!document.body.innerText.includes('Loading widget...')")
        assert not self.errors(), self.errors()
        return page

    def use_theme(self, shade):
        """Change to the "Light" or the "Dark" theme, and wait until it is on."""
        theme = f"JupyterLab {shade}"
        change = "theme => window.jupyterapp.commands.execute('apputils:change-theme', {theme})"
        self.page.evaluate(change, theme)
        self.page.wait_for_function("name => document.body.dataset.jpThemeName === name", arg=theme)
        self.page.locator("#jupyterlab-splash").wait_for(state="detached")

    def overflowing(self, selector):
        """Those matches of `selector` that cannot be seen whole in the notebook's pane."""
        return self.page.locator(selector).evaluate_all(
            f"""nodes => nodes.flatMap((node, index) => {{
                const pane = {PANEL}.content.outerNode;
                const output = node.closest('.jp-OutputArea-output');
                const {{ left, width, height }} = node.getBoundingClientRect();
                const right = left + Math.max(width, node.scrollWidth);
                const over = right - output.getBoundingClientRect().right;
                const fits = height <= pane.clientHeight && over <= 1;
                const size = `${{height}} px high and ${{Math.max(over, 0)}} px too wide`;
                return fits ? [] : [`match ${{index + 1}} (${{node.className}}) is ${{size}}`];
            }})"""
        )

    def errors(self):
        """The exceptions that the open notebook's cells have raised."""
        cells = self.page.evaluate(f"{PANEL}.model.toJSON().cells")
        outputs = [output for cell in cells for output in cell.get("outputs", [])]
        return [f"{out['ename']}: {out['evalue']}" for out in outputs if "ename" in out]

    def close(self):
        self.page.evaluate("window.jupyterapp?.serviceManager.sessions.shutdownAll()")
        self.page.close()
