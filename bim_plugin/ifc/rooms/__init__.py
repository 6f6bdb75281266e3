"""The rooms of a building, from its spaces or, where it has none, from its walls.

A point enters; a `Room` and what adjoins it leave. Start with `finding`.
"""
