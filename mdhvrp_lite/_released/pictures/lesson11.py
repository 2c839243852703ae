"""The names that the released lesson 11 has for two pictures."""

from ...course.pictures.lesson11 import plot_bound, plot_fixing

__all__ = ["plot_floor", "plot_survivors"]

plot_floor, plot_survivors = plot_bound, plot_fixing
