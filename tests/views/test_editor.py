"""The map editor's side in Python: its moves, its history, and what it tells the browser."""

import json
import math
import random
from dataclasses import replace
from pathlib import Path

import pytest

from mdhvrp_lite import (
    Customer,
    Depot,
    InputError,
    Plan,
    Problem,
    Route,
    VehicleType,
    evaluate,
    load,
    views,
)
from mdhvrp_lite.course.pictures import lesson08
from mdhvrp_lite.views.alt import alt_text
from mdhvrp_lite.views.editor import moves
from mdhvrp_lite.views.editor.sheet import clock_matters

AWKWARD = Path(__file__).parents[1] / "awkward"
STREET = Problem(
    [Customer(name, x, 0, demand=1) for x, name in enumerate("abcd", start=1)],
    [Depot("D", 0, 0)],
    [VehicleType("van", "D", capacity=2)],
)


def street_plan(*routes):
    return Plan([Route("van", "D", 0, list(stops)) for stops in routes])


def answer(editor):
    """What the browser would be holding."""
    return editor._connect().answer


def ask(editor, do, **details):
    editor._receive({"do": do, "era": answer(editor)["era"], "ticket": "t", **details})
    return answer(editor)


def random_request(rng, editor, problem):
    rows = answer(editor)["rows"]
    row, customer = rng.randrange(len(rows)), rng.randrange(len(problem.customers))
    place = rng.randint(0, len(set(rows[row]["stops"]) - {customer}))
    return rng.choice(
        [
            *[{"do": "move", "customer": customer, "row": row, "place": place}] * 3,
            {"do": "reverse", "row": row},
            {"do": "depart", "row": row, "minute": rng.randrange(300, 600)},
            {"do": "exchange", "row": row, "other": rng.randrange(len(rows))},
        ]
    )


@pytest.mark.parametrize("seed", range(3))
def test_edits_keep_every_customer_once_and_undo_retraces_them(problem, plan, seed):
    rng, editor = random.Random(seed), views.edit(problem, plan)
    plans, costs = [plan], [editor.evaluation.cost]
    for _ in range(60):
        shown = ask(editor, **random_request(rng, editor, problem))
        verdict = evaluate(problem, editor.plan)
        assert not shown["refusal"] and shown["cost"] == verdict.cost
        assert not {"visits", "count", "depot"} & {fault.rule for fault in verdict.violations}
        plans += [editor.plan] * (editor.plan != plans[-1])
        costs += [verdict.cost] * verdict.feasible
    assert len(plans) > 40 and shown["best"] == min(costs)
    for step, expected in (("undo", plans[::-1]), ("redo", plans)):
        seen = [editor.plan]
        while answer(editor)[step]:
            ask(editor, step)
            seen += [editor.plan] * (editor.plan != seen[-1])  # parked vehicles change unseen
        assert seen == expected


def test_a_place_is_counted_without_the_customer_who_moves():
    assert moves.move(street_plan("abcd"), "a", 0, 2) == street_plan("bcad")
    assert moves.move(street_plan("ab", "cd"), "d", 0, 1) == street_plan("adb", "c")


def test_a_move_serves_a_forgotten_customer_and_a_repeated_one_once():
    assert moves.move(street_plan("ab", "c"), "d", 1, 0) == street_plan("ab", "dc")
    assert moves.move(street_plan("ab", "cad"), "a", 1, 2) == street_plan("b", "cda")


def test_exchanged_routes_take_each_others_depot_and_keep_their_times(plan):
    first, _, third, *_ = moves.exchange(plan, 0, 2).routes
    assert first == Route("B1", "B", 411, plan.routes[0].customers)
    assert third == Route("A1", "A", 360, plan.routes[2].customers)


def test_the_first_plan_uses_every_depot_and_leaves_out_whom_it_cannot_carry():
    vans = [VehicleType("van", "D", capacity=2), VehicleType("van", "E", capacity=2, count=1)]
    customers = [*STREET.customers, Customer("heavy", 2, 1, demand=3)]
    town = Problem(customers, [Depot("D", 0, 0), Depot("E", 5, 0)], vans)
    routes = [(route.depot, {*route.customers}) for route in views.edit(town).plan.routes]
    assert routes == [("D", {"b", "c"}), ("E", {"d"}), ("D", {"a"})]


def test_the_first_plan_for_the_paper_breaks_no_rule_but_priority(problem):
    assert {fault.rule for fault in views.edit(problem).evaluation.violations} == {"priority"}


def test_an_endless_fleet_always_has_one_vehicle_parked():
    editor = views.edit(STREET, street_plan("abcd"))
    shown = ask(editor, "move", customer=3, row=1, place=0)
    assert [row["stops"] for row in shown["rows"]] == [[0, 1, 2], [3], []]
    assert editor.plan == street_plan("abc", "d")
    assert (shown["cost"], shown["change"], shown["best"]) == (14, 6, None)


def test_a_fault_marks_its_own_route_among_others_of_the_same_type():
    shown = answer(views.edit(STREET, street_plan("", "a", "bcd")))
    assert [(fault["rule"], fault["rows"]) for fault in shown["faults"]] == [("capacity", [2])]
    one_van = replace(STREET, vehicles=[VehicleType("van", "D", capacity=2, count=1)])
    shown = answer(views.edit(one_van, street_plan("a", "bc")))
    marks = [(fault["rule"], fault["customer"], fault["rows"]) for fault in shown["faults"]]
    assert marks == [("visits", 3, []), ("count", None, [0, 1])]


def test_a_request_made_on_a_plan_that_python_has_replaced_is_refused():
    editor = views.edit(STREET, street_plan("ab", "cd"))
    era = answer(editor)["era"]
    editor.plan = street_plan("dc", "ab")
    assert "again" in ask(editor, "reverse", row=0, era=era)["refusal"]
    assert editor.plan == street_plan("dc", "ab")
    ask(editor, "undo")
    assert editor.plan == street_plan("ab", "cd")


def test_a_change_that_cannot_be_priced_is_not_made():
    fussy = replace(STREET, extra_costs={"toll": lambda trip: 1 / (3 - len(trip.customers))})
    editor = views.edit(fussy, street_plan("ab", "cd"))
    shown = ask(editor, "move", customer=0, row=1, place=0)
    assert "'toll'" in shown["refusal"] and not shown["undo"]
    assert editor.plan == street_plan("ab", "cd")


@pytest.mark.parametrize(
    ("plan", "words"), [([["a"]], "needs a Plan"), (street_plan("az"), "no customer 'z'")]
)
def test_a_plan_that_cannot_be_drawn_is_refused(plan, words):
    with pytest.raises(InputError, match=words):
        views.edit(STREET, plan)
    editor = views.edit(STREET, street_plan("ab", "cd"))
    with pytest.raises(InputError, match=words):
        editor.plan = plan
    assert editor.plan == street_plan("ab", "cd")


def test_the_departure_is_offered_only_where_it_can_matter_and_vary(problem):
    def offered(problem, plan=None):
        return answer(views.edit(problem, plan))["rows"][0]["timed"]

    free = {"wage": 0, "waiting_fee": 0, "late_fee": 0, "max_duration": math.inf}
    assert clock_matters(replace(problem, **free))  # priority across the fleet compares times
    assert not offered(replace(problem, **free, priority="off"))
    assert offered(problem) and not offered(replace(problem, depart_until=problem.depart_from))
    assert not offered(STREET) and offered(replace(STREET, depart_from=60), street_plan("ab"))


@pytest.mark.parametrize(
    "name",
    ["far-apart", "lat-lon", "missing-roads", "one-customer", "one-way-streets", "same-place"],
)
@pytest.mark.parametrize("plan", [None, Plan([])], ids=["first plan", "empty"])
def test_awkward_problems_can_be_edited(name, plan):
    problem = load(AWKWARD / name)
    editor = views.edit(problem, plan)
    assert f"costs {editor.evaluation.cost:,.1f}" in alt_text(editor.still())
    shown = ask(editor, "move", customer=0, row=0, place=0)
    assert editor.plan.routes[0].customers[0] == problem.customers[0].id
    assert json.loads(json.dumps(shown, allow_nan=False))["cost"] == editor.evaluation.cost


def test_the_cutter_gives_the_lessons_code_sorted_cuts_and_takes_its_join():
    spots = [(0, 0), (0, 3), (4, 3), (4, 0)]

    def length(tour):
        return sum(math.dist(spots[tour[at - 1]], spots[spot]) for at, spot in enumerate(tour))

    def joins(tour, cuts):
        i, j = cuts
        return [tour[:i] + tour[i:j][::-1] + tour[j:]]

    cutter = lesson08.cut_by_hand(spots, [0, 2, 1, 3], joins, length)
    assert ask(cutter, "cut", cuts=[3])["joins"] == []
    (join,) = ask(cutter, "cut", cuts=[3, 1])["joins"]
    shown = ask(cutter, "take", tour=join["tour"])
    assert cutter.tour == [0, 1, 2, 3]
    assert (join["length"], shown["cost"], shown["change"], shown["cuts"]) == (14, 14, -4, [])
    assert ask(cutter, "undo")["cuts"] == [3, 1] and cutter.tour == [0, 2, 1, 3]
