"""The ways that a chimney may take from an appliance: through the `roof`, up the `facade`, or in a `shaft`.

A stand enters; for each build that the core's search tries, a `Layout` or what blocks it leaves.
Start with `base`.
"""
