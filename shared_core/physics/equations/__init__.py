"""Pure functions and tables, each with its clause: floats enter, floats leave. Start with `gas`."""
