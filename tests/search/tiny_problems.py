"""Seeded problems of three to six customers, each with its own mix of the model's features."""

import math

import numpy as np

from mdhvrp_lite import Customer, Depot, DistanceTable, Hub, Problem, VehicleType


def tiny_problem(seed):
    """The numbers are round, so that places, arrivals and the edges of windows often coincide."""
    rng = np.random.default_rng(seed)

    def chance(share):
        return rng.random() < share

    def some(low, high, step=1):
        return step * int(rng.integers(low // step, high // step + 1))

    def one_of(*choices):
        return choices[rng.integers(len(choices))]

    def point():
        return some(0, 45, 5), some(0, 45, 5)

    customers, with_windows, classes = [], one_of(0, 0.6, 0.6, 1), some(2, 4)
    for number in range(some(3, 6)):
        opens = some(0, 150, 10)
        window = {"earliest": opens, "latest": opens + some(20, 120, 10)}
        neighbour = one_of(*customers) if customers and chance(0.05) else None
        customers.append(
            Customer(
                f"c{number}",
                *((neighbour.x, neighbour.y) if neighbour else point()),
                demand=some(0, 6),
                service=some(0, 10, 5),
                priority=some(1, classes) if chance(0.85) else None,
                **(window if chance(with_windows) else {}),
            )
        )
    depots = [
        Depot(
            id,
            *point(),
            earliest=some(0, 90, 30) if chance(0.3) else 0,
            latest=some(180, 400, 10) if chance(0.3) else math.inf,
        )
        for id in "AB"[: some(1, 2)]
    ]
    vehicles = [
        VehicleType(
            f"v{number}",
            depots[number % len(depots)].id,
            capacity=one_of(6, 10, 15, 25),
            count=one_of(1, 2, 3, None),
            distance_cost=one_of(0.5, 1, 1, 2),
            fixed_cost=one_of(0, 20, 50),
        )
        for number in range(len(depots) + some(0, 1))
    ]
    hub = Hub(*point(), service=some(0, 10, 5)) if chance(0.3) else None

    table = None
    if chance(0.35):  # one-way roads, of which a detour is often the shortest, and some are missing
        ids = tuple(place.id for place in [*customers, *depots, *([hub] if hub else [])])
        legs = rng.choice([5.0, 10, 20, 40, 90], (len(ids), len(ids)))
        legs[rng.random(legs.shape) < one_of(0, 0.15, 0.35)] = math.inf
        np.fill_diagonal(legs, 0)
        table = DistanceTable(ids, legs)

    speeds = [(60.0 * hour, one_of(25, 40, 60, 90)) for hour in range(some(2, 4))]
    return Problem(
        customers,
        depots,
        vehicles,
        name=f"tiny{seed}",
        hub=hub,
        distances=table,
        speeds=speeds if chance(0.35) else (),
        windows=one_of("soft", "hard"),
        priority=one_of("fleet", "fleet", "route", "off"),
        wage=one_of(0, 15, 60),
        waiting_fee=one_of(0, 10, 60),
        late_fee=one_of(10, 60, 120),
        max_distance=some(100, 200, 10) if chance(0.25) else math.inf,
        max_duration=some(100, 240, 10) if chance(0.25) else math.inf,
        depart_from=some(0, 30, 10) if chance(0.25) else 0,
        depart_until=some(30, 150, 30) if chance(0.3) else math.inf,
    )
