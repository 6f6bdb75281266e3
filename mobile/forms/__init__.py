"""The widgets that draw the forms which `shared_core.forms` describes.

An editor and a path enter; rows to fill in leave. Start with `form`.
"""
