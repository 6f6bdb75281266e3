"""Proposing a flue for an appliance and a site.

A brief, which is a case without a flue's way, enters; what to build and how high leaves. Start with
`search.design`. `builds` lists what can be bought, `outlet` finds the least height that law and wind allow,
and `heights` does the same for each place of a roof map.
"""
