import json
import os
import signal
import sys
import time
from urllib.error import URLError
from urllib.request import ProxyHandler, build_opener

import nbformat
import pytest
from nbformat.sign import NotebookNotary
from nbformat.v4 import new_code_cell, new_notebook

from browser.lab_driver import jupyterlab
from mdhvrp_lite.course import lab
from mdhvrp_lite.course.saved import seal
from mdhvrp_lite.model.errors import InputError


def write_notebook(path, code):
    notebook = new_notebook(cells=[new_code_cell(code)])
    seal(notebook)
    path.parent.mkdir(parents=True, exist_ok=True)
    nbformat.write(notebook, path)


def ask(url, path, token):
    """A server's answer. It says that it is running a moment before it listens."""
    for tries_left in reversed(range(100)):
        try:
            opener = build_opener(ProxyHandler({}))
            with opener.open(f"{url}{path}?token={token}", timeout=60) as reply:
                return json.load(reply)
        except URLError as error:
            if not (tries_left and isinstance(error.reason, ConnectionRefusedError)):
                raise
            time.sleep(0.2)


@pytest.fixture
def launches(tmp_path, monkeypatch):
    """A small course, and the arguments with which JupyterLab would have started on it."""
    for name in ["00_a", "01_b", "solutions/01_b", "source/01_b", ".ipynb_checkpoints/00_a"]:
        write_notebook(tmp_path / "shipped" / f"{name}.ipynb", repr(name))
    monkeypatch.setattr(lab, "NOTEBOOKS", tmp_path / "shipped")
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(tmp_path / "jupyter"))
    monkeypatch.setenv("JUPYTER_PATH", "")
    calls = []
    monkeypatch.setattr(lab.LabApp, "launch_instance", calls.append)
    return calls


def test_missing_lessons_are_copied_and_only_shipped_ones_trusted(tmp_path, launches):
    folder = tmp_path / "mine"
    write_notebook(folder / "01_b.ipynb", "my_work = 1")
    assert lab.open_lab(folder, ["--no-browser"]) == 0
    files = {p.relative_to(folder).as_posix(): nbformat.read(p, 4) for p in folder.rglob("*.*")}
    assert files["01_b.ipynb"].cells[0].source == "my_work = 1"
    notary = NotebookNotary()
    trusted = {name: notary.check_signature(notebook) for name, notebook in files.items()}
    notary.store.close()
    assert trusted == {"00_a.ipynb": True, "01_b.ipynb": False, "solutions/01_b.ipynb": True}
    assert {"--no-browser", "--LabApp.default_url=/lab/tree/00_a.ipynb"} <= set(launches[0])


def test_a_users_option_replaces_ours(launches):
    lab.open_lab(None, ["--LabApp.default_url=/lab"])
    assert [word for word in launches[0] if "default_url" in word] == ["--LabApp.default_url=/lab"]


def test_a_file_in_place_of_the_folder_is_refused(tmp_path, launches):
    (tmp_path / "notes").write_text("mine")
    with pytest.raises(InputError, match="cannot copy the lessons"):
        lab.open_lab(tmp_path / "notes", [])
    assert (tmp_path / "notes").read_text() == "mine" and not launches


@pytest.mark.skipif(os.name == "nt", reason="Windows cannot send these signals to a child")
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM], ids=["Ctrl-C", "SIGTERM"])
@pytest.mark.slow
def test_the_server_uses_this_python_and_ends_on_a_signal(tmp_path, stop):
    rival = tmp_path / "data/kernels/python3/kernel.json"
    rival.parent.mkdir(parents=True)
    rival.write_text(json.dumps({"argv": ["another"], "display_name": "?", "language": "python"}))
    with jupyterlab(tmp_path) as server:
        kernel = ask(server.url, "api/kernelspecs/python3", server.token)
        assert kernel["spec"]["argv"][0] == sys.executable
        server.process.send_signal(stop)
        assert server.process.wait(60) == 0


@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")
def test_a_ctrl_c_that_lands_in_a_finaliser_still_stops_the_server(launches, monkeypatch):
    stops = []

    class Garbage:
        def __del__(self):
            signal.raise_signal(signal.SIGINT)

    def serve(arguments):
        before = signal.signal(signal.SIGTERM, lambda number, frame: stops.append(number))
        Garbage()
        signal.signal(signal.SIGTERM, before)

    monkeypatch.setattr(lab.LabApp, "launch_instance", serve)
    assert lab.open_lab(None, []) == 0
    assert stops == [signal.SIGINT]
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


def test_a_ctrl_c_before_the_server_is_up_ends_the_command(launches, monkeypatch):
    def serve(arguments):
        signal.raise_signal(signal.SIGINT)
        launches.append(arguments)

    monkeypatch.setattr(lab.LabApp, "launch_instance", serve)
    assert lab.open_lab(None, []) == 0 and not launches
