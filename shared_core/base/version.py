"""The versions of the program and of its files."""

__version__ = "1.1.0"

FORMAT = 1
"""The version of the case file and of the JSON output."""
