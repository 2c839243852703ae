"""The commands for contributors, each run in a copy of the repository."""

import os
import re
import shutil

import nbformat
import pytest
from PIL import Image

from browser.needs import needs_chromium
from docs.clone import Clone
from docs.manual import ROOT, every_command


@pytest.fixture(scope="module")
def clone(tmp_path_factory):
    return Clone(tmp_path_factory.mktemp("tools"))


def needs(module):
    pytest.importorskip(module, reason="needs the extra called dev")


@every_command("builder")
def test_the_builder_writes_both_notebooks(clone, words):
    notebooks = list(clone.folder.glob(f"notebooks/**/{words[-1]}_*.ipynb"))
    for path in notebooks:
        path.unlink()
    clone.run(words)
    assert len(notebooks) == 2
    for path in notebooks:
        assert any(cell.get("outputs") for cell in nbformat.read(path, as_version=4).cells)


@every_command("platform")
def test_a_script_for_another_platform_starts(clone, words):
    assert "usage:" in clone.run([*words, "--help"])  # a real run needs the network


@every_command("pytest")
def test_pytest_finds_tests_and_they_pass(clone, words):
    [name, *_] = re.findall(r"`(test_\w+)`", (ROOT / "docs/paper.md").read_text("utf-8"))
    words = [name if word == "NAME" else word for word in words]
    # The slow ones have their turn in this very run.
    slow = ["tests/browser", "tests/course/test_marking.py", *clone.folder.glob("notebooks/*")]
    printed = clone.run([*words, *(f"--ignore={path}" for path in slow)])
    assert re.search(r"\d+ passed", printed)


@every_command("screenshots")
def test_a_lesson_is_photographed(clone, words):
    if not shutil.which("chromium") and os.environ.get("CI") != "true":
        pytest.skip("needs Chromium")
    pictures = re.findall(r"^\S+\.png$", clone.run(words), re.MULTILINE)
    assert len({(clone.folder / name).read_bytes() for name in pictures}) > 3


@every_command("animation")
def test_the_animation_is_drawn_again(clone, words):
    needs_chromium()
    path = clone.folder / "docs/pheromone.gif"
    path.unlink()
    clone.run(words)
    with Image.open(path) as new, Image.open(ROOT / "docs/pheromone.gif") as published:
        assert (new.size, new.n_frames) == (published.size, published.n_frames)


@every_command("reference")
def test_the_reference_is_written_again(clone, words):
    path = clone.folder / "docs/reference.md"
    published = path.read_text("utf-8")
    path.write_text(published.replace("**`solve(", "**`out_of_date("), "utf-8")
    assert path.read_text("utf-8") != published
    clone.run(words)
    assert path.read_text("utf-8") == published


@every_command("format")
def test_ruff_formats_a_source(clone, words):
    needs("ruff")
    source = clone.folder / "notebooks/source/99_untidy.py"
    source.write_text("# %%\nx=1\n")
    clone.run(words)
    assert source.read_text() == "# %%\nx = 1\n"
    source.unlink()


@every_command("hook")
def test_the_hook_stops_a_commit_with_a_fault_and_lets_a_sound_one_pass(clone, words):
    needs("pre_commit")

    def commit(code, status):
        (clone.folder / "new.py").write_text(code)
        clone.run(["git", "add", "new.py", ".pre-commit-config.yaml"])
        author = ["-c", "user.name=test", "-c", "user.email=test@example.org"]
        return clone.run(["git", *author, "commit", "--message=Try the hook"], status)

    clone.settings["GIT_CONFIG_GLOBAL"] = os.devnull
    clone.run(["git", "init"])
    clone.run(words)
    assert "imported but unused" in commit("import os\n", status=1)
    assert "ruff format" in commit("x = 1\n", status=0)
