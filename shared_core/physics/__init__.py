"""The physics that several methods share. Most of it is clause 5 of EN 13384-1.

Sections and a gas enter; temperatures and pressures leave. Start with `flow/march`. Only `buildable`
judges: it holds the checks that every flue gets, whatever its method.
Quantities are in SI units and temperatures in °C, unless a name says otherwise.
"""
