"""IFC files as data: paths enter; an open `Building`, its units and names leave. Start with `building`."""
