"""All that a user can do with a model, for every face that keeps one open.

A model and the user's actions enter; lines, fields, colours and files leave. Start with `session`.
"""
