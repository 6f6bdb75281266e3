"""What is on, in and near a flue.

A route enters; its `coverings`, the `devices` in it and the `combustibles` around it leave. `outside` is the
flue's outer surface, from which distances count. Start with `combustibles.parts_near`.
"""
