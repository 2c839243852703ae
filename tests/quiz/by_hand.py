"""Every kind of question, answered from the printed sheet alone, in exact fractions.

Nothing here comes from the package. Each function gets the words and the table of one question,
and yields the answers to its parts. `only` fails where a student would meet a tie.
"""

import re
from fractions import Fraction
from itertools import combinations, count, pairwise

NUMBER = r"\d+(?:\.\d+)?"


class Shown:
    """One question, as a student sees it."""

    def __init__(self, section):
        self.label = section.find("h2").text.split()[0]
        self.asks = ["".join(item.itertext()) for item in section.iter("li")]
        self.text = " ".join([*("".join(p.itertext()) for p in section.findall("p")), *self.asks])
        rows = [["".join(cell.itertext()) for cell in row] for row in section.iter("tr")]
        self.rows = {name: [*map(_cell, cells)] for name, *cells in rows}

    def read(self, phrase):
        """The numbers that stand at each # in the phrase."""
        found = only(re.finditer(re.escape(phrase).replace(r"\#", f"({NUMBER})"), self.text))
        values = [*map(_cell, found.groups())]
        return values if values[1:] else values[0]

    def list_in(self, pattern):
        return numbers(re.search(pattern, self.text)[1])

    def length(self, places):
        columns = self.rows["distance"]
        return sum(self.rows[str(a)][columns.index(b)] for a, b in pairwise(places))


def _cell(text):
    return int(text) if text.isdecimal() else Fraction(text) if re.fullmatch(NUMBER, text) else text


def numbers(text):
    return [int(number) for number in re.findall(r"\d+", text)]


def only(items):
    (item,) = items
    return item


def least(items, key):
    lowest = min(map(key, items))
    return only(item for item in items if key(item) == lowest)


def route_cost(q):
    length = q.length(["A", "hub", *q.list_in("the customers (.*?) in this order"), "A"])
    yield length
    yield q.read("costs # for each unit") * length + q.read("fixed cost is #")


def constraints(q):
    fleet = {
        "van": q.read("van holds #, and the firm owns #"),
        "lorry": q.read("lorry holds #, and the firm owns #"),
    }
    routes = [(name, numbers(stops)) for name, stops in re.findall(r"(\w+) \[(.*?)\]", q.text)]
    demand = dict(zip(q.rows["customer"], q.rows["demand"], strict=True))
    yield sum(abs(sum(stops.count(c) for _, stops in routes) - 1) for c in demand)
    yield sum(max(sum(map(demand.get, stops)) - fleet[name][0], 0) for name, stops in routes)
    used = [name for name, _ in routes]
    yield sum(max(used.count(name) - owned, 0) for name, (_, owned) in fleet.items())


def rush_hour(q):
    speeds = dict(zip(q.rows["from minute"], q.rows["speed per hour"], strict=True))

    def minutes_to_drive(minutes):
        left = q.read("leg is # long") * 60
        for taken, minute in enumerate(minutes, start=1):
            left -= speeds[max(begins for begins in speeds if begins <= minute)]
            if left == 0:
                return taken

    start, end = q.read("begins the leg at minute #"), q.read("must arrive at minute #")
    yield start + minutes_to_drive(range(start, 1440))
    yield end - minutes_to_drive(range(end - 1, 0, -1))


def timetable(q):
    now = start = q.read("leaves depot A at minute #")
    waiting = late = 0
    names = "minutes to drive there", "earliest", "latest", "minutes of service"
    for drive, earliest, latest, service in zip(*map(q.rows.get, names), strict=True):
        now += drive
        while isinstance(earliest, int) and now < earliest:
            now, waiting = now + 1, waiting + 1
        now += service if isinstance(service, int) else 0
        late += len(range(latest, now)) if isinstance(latest, int) else 0
    wage, waiting_fee, late_fee = q.read("wage is #, the waiting fee is # and the late fee is #")
    yield from (now, waiting, late)
    yield Fraction(wage * (now - start) + waiting_fee * waiting + late_fee * late, 60)


def _visits(q, *more):
    columns = zip(*map(q.rows.get, ("arrival", "priority", *more)), strict=True)
    return [visit for visit in columns if visit[1] != "none"]


def kept_back(q):
    visits = _visits(q, "van")
    for fleet in True, False:
        yield sum(
            max([0, *(t - u for u, r, other in visits if r > p and (fleet or other == van))])
            for t, p, van in visits
        )


def cutoffs(q):
    arrivals, priorities = map(sorted, zip(*_visits(q), strict=True))
    first, second = (
        Fraction(arrivals[m - 1] + arrivals[m], 2) for m in map(priorities.index, (2, 3))
    )
    slots = {1: (0, first), 2: (first, second), 3: (second, 1440)}
    yield from (first, second)
    yield sum(abs(t - sorted([t, *slots[p]])[1]) for t, p in _visits(q))


def penalty(q):
    limits, weights = q.read("carry # and drive #"), q.read("# for load and # for distance")
    rules = zip((q.rows["load"], q.rows["distance"]), limits, weights, strict=True)
    total = sum(w * (a - limit) for amounts, limit, w in rules for a in amounts if a > limit)
    yield from (total, total + sum(q.rows["cost"]))


def best_so_far(q):
    plans = list(zip(q.rows["plan"], q.rows["cost"], q.rows["penalty"], strict=True))
    yield least(plans, key=lambda plan: plan[1] + plan[2])[0]
    bests = (
        least(plans[:seen], key=lambda plan: (plan[2] > 0, plan[1] + plan[2]))[0]
        for seen in range(1, len(plans) + 1)
    )
    yield sorted(set(bests))


def sweep(q):
    start, capacity = q.read("begins at # degrees"), q.read("van carries #")
    at = dict(zip(q.rows["angle"], q.rows["customer"], strict=True))
    queue = [at[angle] for angle in [*range(start, 360), *range(start)] if angle in at]
    yield queue
    demands, loads = [q.rows["demand"][c] for c in queue], []
    while demands:
        most = max(n for n in range(len(demands) + 1) if sum(demands[:n]) <= capacity)
        loads.append(sum(demands[:most]))
        del demands[:most]
    yield loads


def split(q):
    def arcs(path):
        return [q.rows[f"from {i}"][q.rows["arc"].index(f"to {j}")] for i, j in pairwise(path)]

    paths = [[0, *cuts, 6] for size in range(6) for cuts in combinations(range(1, 6), size)]
    paths = [path for path in paths if all(isinstance(arc, int) for arc in arcs(path))]
    best = least(paths, key=lambda path: sum(arcs(path)))
    yield from (best, sum(arcs(best)))


def crossover(q):
    """PMX as the textbooks have it, by a mapping and with no swaps."""
    mother, father = q.rows["mother"], q.rows["father"]
    start, stop = q.read("PMX with the slice #:#")
    mapping = dict(zip(mother[start:stop], father[start:stop], strict=True))

    def mapped(gene):
        return mapped(mapping[gene]) if gene in mapping else gene

    yield [mother[k] if start <= k < stop else mapped(father[k]) for k in range(8)]
    first, last = q.read("inversion of the slice #:# (positions # to #)")[2:]
    yield [mother[first + last - k if first <= k <= last else k] for k in range(8)]


def selection(q):
    parents, children = q.rows["parent's score"], q.rows["child's score"]
    fitness = [Fraction(1, score) for score in parents]
    yield fitness[q.read("of parent #") - 1] / sum(fitness)
    elites = [z for z in parents if sum(other < z for other in parents) < q.read("elites is #")]
    yield sorted(children + elites)[:4]


def adaptive_rates(q):
    rate, a, b = q.read("rate pc is #"), q.read("fave / fmax is above #"), q.read("above #. Other")
    for number in re.findall(r"does generation (\d)", q.text):
        fitness = q.rows[f"generation {number}"]
        worst = Fraction(min(fitness), max(fitness))
        alike = Fraction(sum(fitness), len(fitness) * max(fitness)) > a and worst > b
        yield min(rate / (1 - worst), q.read("cap is #")) if alike else rate


def chances(q):
    alpha, beta = q.read("α is # and β is #")
    columns = zip(q.rows["candidate"], q.rows["trail τ"], q.rows["length of the leg"], strict=True)
    weights = {node: Fraction(tau**alpha, length**beta) for node, tau, length in columns}
    for node in re.findall(r"chance of candidate (\d)", q.text):
        yield weights[int(node)] / sum(weights.values())


def trails(q):
    def laid(i, j):
        routes = (q.rows[name] for name in "123")
        return sum(Fraction(q.read("Q is #"), d) for nodes, d in routes if f"{i} → {j}" in nodes)

    rho, busy = q.read("ρ is #"), laid(*q.read("Δτ on the leg # → #"))
    yield from (busy, rho * q.read("that leg was #") + (1 - rho) * busy)
    i, j, trail = q.read("the leg # → # was #")
    yield rho * trail + (1 - rho) * laid(i, j)


def favourite(q):
    weights, q0 = q.list_in(r"the weights (.*?)\."), q.read("q0 = #")
    best = least(range(4), key=lambda candidate: -weights[candidate])

    def drawn(spin):
        point = spin * sum(weights)
        return only(c for c in range(4) if sum(weights[:c]) <= point <= sum(weights[: c + 1]))

    ants = zip(q.rows["q"], q.rows["spin"], strict=True)
    yield [best if number <= q0 else drawn(spin) for number, spin in ants]
    yield 1 - (1 - q0) * Fraction(sum(weights) - weights[best], sum(weights))


def falling_rho(q):
    rho, lowest, trail = q.rows["value"]
    first, second = (max(rho * q.read("max(#ρ") ** times, lowest) for times in (1, 2))
    yield from (first, first * trail + (1 - first) * q.read("leg, Δτ is #"), second)


def novelty(q):
    legs = [leg for route in q.rows["the plan"] for leg in pairwise(numbers(route))]
    known = " ".join(q.rows["known"])
    yield Fraction(sum(f"{i} → {j}" not in known for i, j in legs), len(legs))


def branching(q):
    cut, rows = q.read("the share #"), [q.rows[name] for name in q.rows if name.startswith("node")]
    yield Fraction(sum(trail >= cut * max(row) for row in rows for trail in row), len(rows))


def smoothing(q):
    rho, delta = q.read("ρ is #"), q.read("δ is #")
    columns = zip(count(1), q.rows["τ"], q.rows["Δτ"])
    after = {leg: laid + rho * (trail - laid) for leg, trail, laid in columns}
    yield max(after.values())
    for leg in re.findall(r"on leg (\d) after", q.text):
        yield (1 - delta) * after[int(leg)] + delta * max(after.values())


def _moved(q, cuts, joins):
    tour = q.list_in(r"the tour \[(.*?)\]")
    pieces = dict(zip("ABCD", (tour[a:b] for a, b in pairwise([0, *cuts, None])), strict=False))
    new = [place for join in joins for place in pieces[join[0]][:: -1 if "reversed" in join else 1]]
    yield from (new, q.length([*tour, tour[0]]) - q.length([*new, new[0]]))


def two_opt(q):
    return _moved(q, q.read("cuts at # and at #"), ["A", "B reversed", "C"])


def three_opt(q):
    joins = re.search(r"joins them as (.*?)\.", q.text)[1].split(", ")
    return _moved(q, q.read("cuts at #, at # and at #"), joins)


BY_HAND = {
    "01.1": route_cost, "01.2": constraints,
    "02.1": rush_hour, "02.2": timetable,
    "03.1": kept_back, "03.2": cutoffs, "03b.1": penalty, "03b.2": best_so_far,
    "04.1": sweep, "04.2": split,
    "05.1": crossover, "05.2": selection, "05.3": adaptive_rates,
    "06.1": chances, "06.2": trails, "06b.1": favourite, "06b.2": falling_rho,
    "07.1": novelty, "07.2": branching, "07.3": smoothing,
    "08.1": two_opt, "08.2": three_opt,
}  # fmt: skip
