"""The lessons' drawings. A lesson takes them all from its own module, such as `lesson05`.

Only the `__all__` of those modules is public. The other modules hold what they draw with.
"""
