"""The handover folder: annotated models with their reports, cases and inspection records."""
