"""Race our methods against PyVRP and OR-Tools: one thread and the same seconds for each.

    python benchmarks/peers.py FOLDER_OR_FILE... --seconds 10

instances.csv, beside this script, has the family and the best known cost of the public files that
we use. For any other file the cost comes from the .sol file beside it, or else from this race.
"""

import argparse
import csv
import math
from pathlib import Path
from statistics import mean

import contest
import harness
import scaled
from contest import Outcome

from mdhvrp_lite import InputError, Problem, evaluate, load, load_plan

CATALOGUE = Path(__file__).with_name("instances.csv")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    add, count = parser.add_argument, harness.positive(int)
    add("instances", nargs="+", type=Path, help="Cordeau, Solomon or VRPLIB files, or folders")
    add("--methods", default="lns,iaco,pyvrp,ortools", help="(default: %(default)s)")
    add("--seconds", type=harness.positive(float), default=10, help="of each run (default: 10)")
    add("--seed", type=int, default=1, help="(default: 1)")
    add("--workers", type=count, default=1, help="runs at once; a core each (default: 1)")
    arguments = parser.parse_args()
    methods = arguments.methods.split(",")
    peers = [method for method in methods if method in contest.PEERS]

    problems = {file: load(file) for file in instance_files(arguments.instances)}
    for problem in problems.values() if peers else ():
        scaled.require_plain(problem)
    known = {file: best_known(file, problem) for file, problem in problems.items()}
    contest.prepare(methods)

    races = [(file, method) for file in problems for method in methods]
    jobs = [(problems[file], method, arguments.seconds, arguments.seed) for file, method in races]
    outcomes: dict[Path, list[Outcome]] = {file: [] for file in problems}
    runs = harness.in_processes(contest.run, jobs, arguments.workers)
    for (file, method), outcome in zip(races, runs, strict=True):
        harness.progress(f"{_label(file)}, {method}: {outcome} in {outcome.seconds:.1f} s")
        outcomes[file].append(outcome)

    header = ["instance", "tuned on", "customers", "best known", *methods]
    harness.print_table(header, rows(problems, known, outcomes), left=2)
    if None in known.values():
        print("(*) No best known cost was found, so this is the best of these runs.\n")
    print(
        f"Gaps to best known after {arguments.seconds:g} s on one thread, seed {arguments.seed}, "
        f"{arguments.workers} at a time."
    )
    harness.print_setting(*peers)


def instance_files(paths: list[Path]) -> list[Path]:
    files = []
    for path in paths:
        inside = (
            f for f in path.rglob("[!.]*") if f.is_file() and f.suffix in ("", ".txt", ".vrp")
        )
        found = sorted(inside) if path.is_dir() else [path]
        if not path.exists():
            raise InputError(f"{path} is missing. docs/benchmarks.md says where to get the files")
        if not found:
            raise InputError(f"{path} holds no .txt or .vrp file")
        files += found
    return files


def listed(file: Path) -> dict[str, str]:
    """What the catalogue says of a file, if anything."""
    rows = csv.DictReader(CATALOGUE.read_text(encoding="utf-8").splitlines())
    return next((row for row in rows if row["name"] in (file.stem, _label(file))), {})


def best_known(file: Path, problem: Problem) -> float | None:
    if row := listed(file):
        return float(row["best_known"])
    # Pricing the routes, not reading the stated cost, puts it in the same unit and rounding.
    if (solution := file.with_suffix(".sol")).is_file():
        evaluation = evaluate(problem, load_plan(solution, problem))
        return evaluation.cost if evaluation.feasible else None
    return None


def rows(
    problems: dict[Path, Problem],
    known: dict[Path, float | None],
    outcomes: dict[Path, list[Outcome]],
) -> list[list[object]]:
    table: list[list[object]] = []
    gaps: list[list[float | None]] = []
    groups: dict[str, list[list[float | None]]] = {}
    for file, problem in problems.items():
        found = min((o.cost for o in outcomes[file] if o.feasible), default=math.nan)
        best = known[file] or found
        gaps.append([o.cost / best - 1 if o.feasible else None for o in outcomes[file]])
        if row := listed(file):
            groups.setdefault(row["family"], []).append(gaps[-1])
        facts = row.get("name", _label(file)), row.get("tuned_on", ""), len(problem.customers)
        shown = f"{best:.2f}" if known[file] else "-" if math.isnan(best) else f"{best:.2f} (*)"
        table.append([*facts, shown, *map(_percent, gaps[-1])])
    longest = (max(o.seconds for o in runs) for runs in zip(*outcomes.values(), strict=True))
    groups["not tuned on"] = [
        row
        for row, file in zip(gaps, problems, strict=True)
        if listed(file).get("tuned_on") == "no"
    ]
    for name, group in (groups | {"**mean**": gaps}).items():
        if group:
            table.append([name, "", "", "", *map(_mean, zip(*group, strict=True))])
    table.append(["longest run, with setting up", "", "", "", *(f"{s:.1f} s" for s in longest)])
    return table


def _mean(gaps: tuple[float | None, ...]) -> str:
    """A mean that leaves out failures flatters, so it says how many it covers."""
    solved = [gap for gap in gaps if gap is not None]
    cover = "" if len(solved) == len(gaps) else f" on {len(solved)} of {len(gaps)}"
    return f"**{_percent(mean(solved))}**{cover}" if solved else "-"


def _percent(gap: float | None) -> str:
    return "infeasible" if gap is None else f"{gap:z.2%}"


def _label(file: Path) -> str:
    """With the folder, since two sets may each have a pr03."""
    return f"{file.resolve().parent.name}/{file.stem}"


if __name__ == "__main__":
    harness.run(main)
