"""Forms, made from the descriptions of the case file's keys.

An editor and a path enter; rows to fill in leave. Start with `form`.
"""
