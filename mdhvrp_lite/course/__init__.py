"""What the lessons need besides routing: exercises that check themselves, and JupyterLab."""

from mdhvrp_lite.course.exercise import Exercise, Mistake
from mdhvrp_lite.course.progress import show_progress
from mdhvrp_lite.course.sittings import show_source

__all__ = ["Exercise", "Mistake", "show_progress", "show_source"]
