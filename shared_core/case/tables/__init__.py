"""The tables of the case file, one module each.

Plain data enters; frozen models leave, each key with its range, unit and label. Start with `root`; `table`
is what they all share.
"""
