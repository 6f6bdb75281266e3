"""A building with a proposed flue's file enters; what the other trades need leaves.

Start with `drawings`. `flue` finds the proposal's parts, and `storeys` those of its building. `lists` gives
openings, loads and parts without meshing the house. `plan` and `section` cut it, each within a `frame` and
onto a `canvas`. `files` makes the parts list's CSV and, by way of `dxf`, the drawings' file.
"""
