"""The tables and equations that only this method uses, each with its clause.

Floats enter and floats leave. Those of clause 5 that other methods need too are in `physics/equations`.
"""
