"""The tour's first film. It is plain Python, so it plays before the search has been compiled."""

from .bridges import two_bridges

__all__ = ["two_bridges"]
