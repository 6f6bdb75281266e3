"""One record of what users said, and one way to lay it over a model that may have changed since.

Installations and overlays enter `rebase`, and installations as the user means them leave. Start with
`answer`, then `rebase`. `element_match` finds an element again, `conflicts` notices what the model has
overtaken, and `recording` turns a changed case back into answers. The codecs only read and write.
"""
