"""All that a user can do with a model, for every face that keeps one open.

A model and the user's actions enter; fields, findings, colours and files leave. Both ways in share `fields`
and `findings`. An add-on starts with `session`, which stores inputs in the model. The workspace starts with
`desk`, which keeps them in overlays beside it.
"""
