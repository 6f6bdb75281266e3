"""The handover folder.

A building enters; annotated models with their reports, cases and inspection records leave.
Start with `folder`.
"""
