"""04 The sweep."""

import math
from itertools import accumulate, pairwise

import networkx as nx

from ...course.exercises import lesson04 as ex
from ..dice import Dice, redraw_unless
from ..question import Question, Table, added, exact, in_order, listed, short
from .roads import drive_on, plain_customers, random_roads


def sweep(dice: Dice) -> Question:
    start, *angles = dice.sample(range(0, 360, 5), 9)
    demands, capacity = dice.picks(range(2, 7), 8), dice.pick([10, 11, 12])
    redraw_unless(min(angles) < start < max(angles))
    queue = ex.met.reference(angles, start)
    routes = ex.fill.reference(queue, demands, capacity)

    given = [
        "The table gives each customer's polar angle from the depot, in degrees anticlockwise from "
        f"east. A ray begins at {start} degrees, and turns anticlockwise.",
        f"A van carries {capacity}, and may be exactly full. Take the customers as the ray meets "
        "them, and start a new van whenever the next customer does not fit.",
    ]
    table: Table = [
        ["customer", *range(8)], ["angle", *angles], ["demand", *demands]
    ]  # fmt: skip
    parts = [
        in_order(
            "List the customers in the order in which the ray meets them.",
            queue,
            f"From {start}, it meets the angles {listed(angles[c] for c in queue)}.",
        ),
        in_order(
            "List the loads of the vans, from the first van to the last.",
            [sum(demands[c] for c in route) for route in routes],
            *(f"[{listed(route)}] carries {added(demands[c] for c in route)}." for route in routes),
        ),
    ]
    return Question("A turning ray", given, table, parts)


def split(dice: Dice) -> Question:
    roads, order = random_roads(dice, ["D", *range(6)]), dice.sample(range(6))
    demands, capacity = dice.picks(range(3, 6), 6), 11

    def route_cost(route: list[int]) -> float:
        fits = sum(demands[c] for c in route) <= capacity
        return drive_on(roads, plain_customers(route)).cost if fits else math.inf

    arcs = ex.arcs_of.reference(order, route_cost)
    routes = ex.split.reference(order, arcs)
    graph = nx.DiGraph()
    graph.add_weighted_edges_from(arcs)
    redraw_unless(len(list(nx.all_shortest_paths(graph, 0, 6, weight="weight"))) == 1)
    redraw_unless(routes != ex.fill.reference(order, demands, capacity))

    given = [
        f"Split cuts the giant tour [{listed(order)}]. Node 0 is before the first customer, and "
        "node 6 is after the last. An arc from node <i>i</i> to node <i>j</i> is one route, which "
        "serves the customers between them. The table gives its cost. A route that breaks a rule "
        "has no arc (–). There are enough vans."
    ]
    costs = {(i, j): cost for i, j, cost in arcs}
    table: Table = [["arc", *(f"to {j}" for j in range(1, 7))]]
    table += [[f"from {i}", *(costs.get((i, j), "–") for j in range(1, 7))] for i in range(6)]
    reach, steps = nx.shortest_path_length(graph, 0, weight="weight"), []
    for j in range(1, 7):
        ways = (f"{added([reach[i], costs[i, j]])} from node {i}" for i in graph.predecessors(j))
        steps.append(f"Node {j} costs {short(reach[j])}: {'; '.join(ways)}.")
    path = [0, *accumulate(map(len, routes))]
    parts = [
        in_order("List the nodes of the shortest path, from 0 to 6.", path, *steps),
        exact(
            "What does that plan cost?",
            sum(map(route_cost, routes)),
            f"Its routes are {listed(f'[{listed(route)}]' for route in routes)}.",
            added(costs[arc] for arc in pairwise(path)),
        ),
    ]
    return Question("Split", given, table, parts)
