"""The case file: its tables, reading and writing it, and overlays."""
