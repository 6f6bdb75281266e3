"""A case enters; the flue and its loads as the solver sees them leave. Start with `system`, then `loads`."""
