"""Each benchmark runs to its table, in a copy of the repository and on a tiny budget."""

from importlib.util import find_spec
from pathlib import Path

import pytest
from files.test_benchmark_files import CVRP, SOLOMON

from browser.needs import needs_chromium
from docs.clone import Clone
from docs.manual import ROOT, commands, every_command

# For each script: flags that override those of the manual, its peers, and part of its table.
SCRIPTS = {
    "comparison": ("--seeds 1 --seconds 0.02 --jobs 1 --no-lesson", [], "| iaco | "),
    "decoding": ("--seeds 1 --iterations 1 --workers 1", [], "| made80 | 80 |"),
    "peers": ("--seconds 0.05 --workers 1", ["pyvrp", "ortools"], "| **mean** |"),
    "players": ("--seconds 0.2 --repeats 1", [], "| from the drop to its price on the screen |"),
    "proofs": ("instances/vrplib/c.vrp", [], "| proved |"),
    "quality": (
        "--seeds 1 --problems 1 --customers 5 --iaco-seconds 0.05 --lns-seconds 0.05 --workers 1",
        [],
        "| **mean** |",
    ),
    "scaling": (
        "--customers 8 --stops 6 --methods sweep,pyvrp --seconds 0.05",
        ["pyvrp"],
        "| one route of 6 | pyvrp | yes |",
    ),
    "speed": ("--repeats 1 --iterations 2 --no-compile", ["sko"], "of scikit-opt's time"),
    "starting": ("--help", [], "--against COMMIT"),  # a real run needs the network
    "widgets": ("04 --moves 1", [], "| 04 | starting angle |"),
}
# Tiny problems stand where the manual has the public ones.
INSTANCES = {"mdvrp/a.vrp": CVRP, "mdvrptw/b.txt": SOLOMON, "vrplib/c.vrp": CVRP}


@pytest.fixture(scope="module")
def clone(tmp_path_factory):
    copy = Clone(tmp_path_factory.mktemp("benchmarks"))
    for name, text in INSTANCES.items():
        path = copy.folder / "instances" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
    return copy


def test_every_script_is_in_the_manual():
    scripts = {p.stem for p in ROOT.glob("benchmarks/*.py") if "__main__" in p.read_text("utf-8")}
    assert {Path(words[1]).stem for words in commands("benchmark")} == scripts


@every_command("benchmark")
def test_a_script_prints_its_table(clone, words):
    flags, peers, expected = SCRIPTS[Path(words[1]).stem]
    if not all(map(find_spec, peers)):
        pytest.skip("needs the extra called bench")
    if "players" in words[1]:
        needs_chromium()
    assert expected in clone.run([*words, *flags.split()])
