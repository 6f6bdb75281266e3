"""Where a `Project` keeps the answers about a building.

`answer_files` keeps them in files beside a model that is never written to, and `model_files` watches that
model for the workspace. `open_model` keeps them in the model that a host has open.
"""
