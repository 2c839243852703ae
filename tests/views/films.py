"""A small colony in plain Python, and the data that a film of it carries."""

import json
import re
import zlib
from base64 import b64decode
from html import unescape
from itertools import pairwise
from random import Random

import numpy as np

from mdhvrp_lite import views


def unpacked(player):
    packed = re.search(r'data-packed="([^"]*)"', unescape(player.html))[1]
    return json.loads(zlib.decompress(b64decode(packed)))


def plain_colony(problem, iterations=4, ants=3, most_stops=1000):
    """Its logbook, and for each iteration the first ant's choices and the leader's length."""
    home, rng = len(problem.customers), Random(0)
    distance = problem.distance_matrix()[: home + 1, : home + 1]
    trails, eyes = np.ones_like(distance), 1 / (distance + 1)
    log, story, leader = views.Logbook(problem, trails, eyes, alpha=1, beta=2), [], None

    def length(plan):
        return sum(distance[leg] for route in plan for leg in pairwise(route))

    def ant(choices):
        plan, unserved = [[home]], list(range(home))
        while unserved:
            if len(plan[-1]) > most_stops:
                plan.append([home])
            here = plan[-1][-1]
            weights = trails[here, unserved] * eyes[here, unserved] ** 2
            chances = weights / weights.sum()
            there = rng.choices(unserved, chances)[0]
            log.choice(here, unserved, chances, there)
            columns = zip(trails[here, unserved], eyes[here, unserved], chances, strict=True)
            choices.append((dict(zip(unserved, columns, strict=True)), there))
            plan[-1].append(there)
            unserved.remove(there)
        return [[*route, home] for route in plan]

    for number in range(iterations):
        choices = []
        plans = [ant(choices), *(ant([]) for _ in range(ants - 1))]
        leader = min([*plans, leader or plans[0]], key=length)
        laid = 0.8 * trails
        for leg in (leg for route in leader for leg in pairwise(route)):
            laid[leg] += 1
        trails = (laid + laid.max()) / 2 if number == 2 else laid
        log.iteration(plans, leader, laid, rho=0.8, smoothed=trails if number == 2 else None)
        story.append((choices, plans, length(leader)))
    return log, story
