"""Routes and their surroundings enter; cases with the origin of each value leave. Start with `extraction`."""
