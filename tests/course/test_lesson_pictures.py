"""The lessons' own pictures: what is public among them, and what their colours say."""

import re
from importlib import import_module

import pytest
from matplotlib.colors import to_hex

from course.releases import lesson_sources, only_released
from mdhvrp_lite import Customer, Depot, Problem, VehicleType
from mdhvrp_lite.course.pictures import genes, lesson05
from mdhvrp_lite.search import Search


@pytest.mark.parametrize("lesson", [f"{number:02}" for number in range(13)])
def test_a_lesson_takes_all_its_pictures_and_no_more_from_its_own_module(lesson):
    text = "\n".join(lesson_sources(lesson))
    assert {*re.findall(r"course\.pictures(.*)", text)} == {f" import lesson{lesson} as pictures"}
    module = import_module(f"mdhvrp_lite.course.pictures.lesson{lesson}")
    offered = {*module.__all__, *only_released(f"pictures.lesson{lesson}")}
    assert set(re.findall(r"\bpictures\.(\w+)", text)) == offered


def test_a_child_keeps_its_fathers_colour_on_both_sides_of_the_slice():
    customers = [Customer(str(i), i, i * i) for i in range(3)]
    van = VehicleType("van", "D", capacity=1, count=1)
    search = Search(Problem(customers, [Depot("D", 5, 0)], [van]), 0)
    figure = lesson05.plot_pmx(search, [3, 0, 1, 2], [[3, 0, 2, 1], [3, 0, 1, 2]], start=2)
    circles = figure.axes[0].collections[-3]  # then come the last row's square and its names
    fills = [to_hex(fill).upper() for fill in circles.get_facecolor()]
    assert fills == [genes.PALE_BLUE, genes.PALE_ORANGE, genes.PALE_BLUE]
