"""One folder for each method. What they share is in `physics`.

A case and a sheet enter by a folder's `__init__`, which is its only door; checks and values leave on the
sheet. `results/protocol` describes the door, and `engine/registry` says when each method runs.
"""
