"""Each page's Python and `mdhvrp` commands run, and no command is left without a test."""

import re
import shutil
import subprocess
import sys
from pathlib import Path
from unittest.mock import patch

import pytest
import yaml
from files.test_benchmark_files import SOLOMON
from markdown_it import MarkdownIt
from traitlets.config import Config

from docs.manual import ROOT, commands, commands_in, every_page, is_usage, kind_of, tokens
from mdhvrp_lite.cli import main
from mdhvrp_lite.search import METHODS
from mdhvrp_lite.search.running.budget import Budget

# Steps, not seconds, so that a search ends on the same plan however busy the machine is.
MOST_ITERATIONS = 12
FLAG = re.compile(r"--[a-z-]+")


def unknown_commands(some_tokens):
    return [words for token in some_tokens for words in commands_in(token) if not kind_of(words)]


@every_page
def test_every_command_is_of_a_kind_that_a_test_runs(page):
    assert unknown_commands(tokens(page)) == [], "give it a kind in manual.py, and a test"


@pytest.mark.parametrize("text", ["```sh\nsl\n```", "Run `conda env create`.", "Or `tox -e py`."])
def test_an_unknown_command_is_noticed(text):
    blocks = MarkdownIt().parse(text)
    assert unknown_commands([*blocks, *(span for b in blocks for span in b.children or ())])


def test_the_commands_that_start_the_tests_are_those_that_ci_runs():
    quick, whole = "python start.py test", "python start.py test --all"
    assert sorted(map(" ".join, commands("ci"))) == ["bash .ci/run", quick, whole]
    assert "\npython3 start.py test --all " in (ROOT / ".ci/run").read_text("utf-8")
    jobs = yaml.safe_load((ROOT / ".github/workflows/tests.yml").read_text("utf-8"))["jobs"]
    systems, others = (job["strategy"]["matrix"]["include"] for job in jobs.values())
    assert {system["command"] for system in systems} == {"bash .ci/run", quick}
    scripts = {Path(words[1]).stem for words in commands("platform")}
    assert {other["script"] for other in others} == scripts - {"wine"}


@pytest.fixture
def desk(tmp_path, monkeypatch):
    """A folder with what the manual expects a reader to bring, where searches are cut short."""

    def short_budget(iterations, seconds):
        return Budget(min(iterations or MOST_ITERATIONS, MOST_ITERATIONS))

    monkeypatch.chdir(tmp_path)
    Path("C101.txt").write_text(SOLOMON)
    Path("stops.csv").write_text("id,x,y,demand\ndepot,0,0,0\nMill,3,0,4\nPub,3,4,5\n")
    Path("class.txt").write_text("Ann Lee\nLi Wei\n")
    Path("secret.txt").write_text("plum kettle staircase")
    Path("data/made50").mkdir(parents=True)
    shutil.copy(ROOT / "data/made50/best-known.json", "data/made50")
    monkeypatch.setattr("mdhvrp_lite.search.running.run.Budget", short_budget)
    with patch.dict(METHODS):
        yield


@every_page
def test_examples_run(page, desk):
    names = {"__name__": __name__, "c": Config()}  # nbgrader gives its settings file a `c`
    for token in tokens(page):
        for words in commands_in(token):
            if kind_of(words) == "example":
                run(words)
        if token.type == "fence":
            assert token.info, f"line {token.map[0] + 1}: name the language of this block"
        if token.info == "python" and (file := re.match(r"# (\w+\.py)\n", token.content)):
            Path(file[1]).write_text(token.content, encoding="utf-8")
        if token.info == "python" and '"__main__"' in token.content:  # it starts processes
            Path("example.py").write_text(token.content, encoding="utf-8")
            subprocess.run([sys.executable, "example.py"], check=True, timeout=600)
        elif token.info == "python":
            exec(compile("\n" * (token.map[0] + 1) + token.content, page, "exec"), names)


@every_page
def test_lines_of_usage_name_real_commands_and_flags(page, capsys):
    for span in (token.content for token in tokens(page) if is_usage(token)):
        with pytest.raises(SystemExit):
            main([span.split()[1], "--help"])
        assert {*FLAG.findall(span)} <= {*FLAG.findall(capsys.readouterr().out)}, span


def run(words):
    match words:
        case ["mkdir", *_, folder]:
            Path(folder).mkdir(parents=True)
        case ["mdhvrp", *arguments] | ["python", "-m", "mdhvrp_lite", *arguments]:
            try:
                assert main(arguments) == 0, words
            except SystemExit as stop:  # --help and --version
                assert not stop.code, words
