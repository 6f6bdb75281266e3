"""Bounds on input, far above real use, so that a wrong file is refused quickly."""

MEGABYTE = 1_000_000

CASE_BYTES = 2 * MEGABYTE
BUNDLE_BYTES = 200 * MEGABYTE
"""A report or an inspection file, both as stored and unpacked."""
BUNDLE_ENTRIES = 500
MODEL_BYTES = 2000 * MEGABYTE
"""An IFC file, both as stored and unpacked."""
NESTING = 16
LIST_ENTRIES = 500
"""Sections, runs, layers, walls and every other list of tables."""
FLUE_LENGTH_M = 500.0
TEXT_CHARACTERS = 20_000
NAME_CHARACTERS = 200
"""Of a wrong key or choice, as much as is shown and compared with the known ones."""
PROBLEMS = 50
"""As many faults of one input as are listed."""
