"""01 The objective."""

from collections import Counter

from ...model import Customer, Depot, Hub, Plan, Problem, Route, VehicleType, evaluate
from ..dice import Dice, redraw_unless
from ..question import Question, Table, added, exact, listed, short
from .roads import as_table, drive_on, plain_customers, random_roads


def route_cost(dice: Dice) -> Question:
    roads, order = random_roads(dice, ["A", "hub", 1, 2, 3, 4]), dice.sample([1, 2, 3, 4])
    rate, fixed = dice.pick([0.2, 0.3, 0.4, 0.5, 0.6]), dice.pick(range(8, 21))
    trip = drive_on(
        roads, plain_customers(order), distance_cost=rate, fixed_cost=fixed, hub=Hub(0, 0)
    )
    given = [
        f"A van from depot A loads at the hub, serves the customers {listed(order)} in this order, "
        f"and goes home. It costs {rate} for each unit of distance, and its fixed cost is {fixed}."
    ]
    length = exact(
        "How long is the route?",
        trip.distance,
        f"The van drives {listed(['A', 'hub', *order, 'A'], ' → ')}.",
        added(stop.leg for stop in trip.stops),
    )
    cost = exact(
        "What does it cost by Eq. 1? Count only fuel and the fixed cost.",
        trip.cost,
        f"{rate} × {short(trip.distance)} + {fixed} = {short(trip.cost)}",
    )
    return Question("The cost of a route", given, as_table(roads), [length, cost])


def constraints(dice: Dice) -> Question:
    demands = dict(enumerate(dice.picks(range(2, 8), 7), start=1))
    van = VehicleType("van", "A", count=dice.pick([1, 2]), capacity=dice.pick(range(8, 12)))
    lorry = VehicleType("lorry", "A", count=1, capacity=dice.pick(range(12, 16)))
    routes = [
        Route(vehicle, "A", 0, tuple(map(str, dice.sample(demands, dice.pick([2, 2, 3])))))
        for vehicle in dice.picks(["van", "van", "lorry"], 4)
    ]
    customers = tuple(Customer(str(c), 0, 0, demand=demand) for c, demand in demands.items())
    verdict = evaluate(Problem(customers, (Depot("A", 0, 0),), (van, lorry)), Plan(tuple(routes)))

    def amounts(rule: str) -> list[float]:
        return [broken.amount for broken in verdict.violations if broken.rule == rule]

    redraw_unless(0 < len(amounts("capacity")) < len(routes))
    given = [
        f"A van holds {van.capacity}, and the firm owns {van.count}. A lorry holds "
        f"{lorry.capacity}, and the firm owns {lorry.count}. A plan has these four routes:",
        "; ".join(f"{route.vehicle} [{listed(route.customers)}]" for route in routes) + ".",
    ]
    visits = Counter(int(customer) for route in routes for customer in route.customers)
    once = exact(
        "By how much does the plan break Eq. 2 (everybody, once)? Count 1 for each customer who "
        "is not visited, and 1 for each visit after a customer's first.",
        sum(amounts("visits")),
        f"The customers 1 to 7 get {listed(visits[c] for c in demands)} visits.",
        added(amounts("visits")),
    )
    capacity = exact(
        "By how much does it break Eq. 3 (capacity), over all routes? A vehicle carries the whole "
        "demand of each customer on its route.",
        sum(amounts("capacity")),
        f"The loads are {listed(trip.load for trip in verdict.trips)}, and the capacities are "
        f"{listed(trip.vehicle.capacity for trip in verdict.trips)}.",
        f"Spare room counts as 0, so the overload is {added(amounts('capacity'))}.",
    )
    used = Counter(route.vehicle for route in routes)
    fleet = exact(
        "How many more vehicles would the firm have to buy? Each route needs its own vehicle, of "
        "the type that it names.",
        sum(amounts("count")),
        *(f"Type {v.id}: {used[v.id]} used, and {v.count} owned." for v in (van, lorry)),
    )
    table: Table = [["customer", *demands], ["demand", *demands.values()]]
    return Question("The constraints", given, table, [once, capacity, fleet])
