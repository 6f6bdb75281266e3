"""Errors, limits, files, roots and interpolation. Nothing here knows of flues.

Paths and numbers enter; bytes, roots or an `InputError` leave. Start with `errors`.
"""
