"""The marches of clauses 5 to 8.

A `System` and a `Duty` enter; an `Outcome` with a warm and a cold pass leaves. Start with `outcome`, then
`passes`; `segments` is for balanced and condensing flues.
"""
