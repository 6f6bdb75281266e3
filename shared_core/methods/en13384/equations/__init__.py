"""The tables and equations that only this method uses, each with its clause.

Figures enter and figures leave: `typical` for 5.5, `secondary_air` for clause 6, `concentric` and
`counterflow` for 7, `condensation` for 8. The rest of clause 5 is in `physics/equations`.
"""
