"""Figures, players, the map editor and widgets. They draw results, and never search.

A `plot_` function returns the whole figure, also when it is given an `ax` to draw on. A figure
shows itself when it is the last line of a cell, and never needs closing. Only the names in
`__all__` are public.
"""

from .colony import Film, Logbook, film
from .convergence import plot_convergence
from .costs import plot_costs
from .day import play_day
from .editor import edit
from .overview import plot_plan
from .pheromone import pheromone_graph, plot_pheromone
from .route_map import plot_map, save_map
from .seeds import plot_bands, plot_spread
from .timeline import plot_speeds, plot_timeline
from .widgets import choice, clock_slider, explore, slider, switch

__all__ = [
    "Film",
    "Logbook",
    "choice",
    "clock_slider",
    "edit",
    "explore",
    "film",
    "pheromone_graph",
    "play_day",
    "plot_bands",
    "plot_convergence",
    "plot_costs",
    "plot_map",
    "plot_pheromone",
    "plot_plan",
    "plot_speeds",
    "plot_spread",
    "plot_timeline",
    "save_map",
    "slider",
    "switch",
]
