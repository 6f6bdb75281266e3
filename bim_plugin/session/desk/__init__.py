"""A model on disk that is never written to, with the user's answers in overlays beside it.

Files and actions enter; checked installations and outputs leave. Start with `desk`. A `state` is made from
`answers`, changed by `editing`, and carried over to a new export by `following`.
"""
