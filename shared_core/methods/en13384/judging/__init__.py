"""Outcomes enter; checks with their working, exhibits and cures leave. Start with `checks`."""
