"""EN 13384-1:2002+A2:2008: pressure and temperature conditions of a flue with one appliance.

Quantities are in SI units and temperatures in °C, unless a name says otherwise.
"""
