"""The handover folder.

A building enters; annotated models with their reports, cases and records from the site leave.
Start with `folder`.
"""
