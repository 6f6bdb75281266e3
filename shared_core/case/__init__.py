"""The case file: its tables, reading and writing it, and overlays.

Files and plain data enter; an `Installation`, a valid `Case` with the origin of each value, leaves.
Start with `tables/root`, then `installation`. `merge`, `outlet` and `fill` combine values, and `files` reads
and writes them.
"""
