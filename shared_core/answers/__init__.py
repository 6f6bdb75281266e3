"""One record of what users said, and one way to lay it over a model that may have changed since.

Installations and overlays enter `rebase`, and installations as the user means them leave. Start with
`answer`, then `rebase`, which orders the `layers` and hands each to `placement`. `element_match` finds an
element again; `conflicts` and `lost` ask where the model has overtaken an answer, or has no place for it.
`recording` turns a changed case back into answers. `reading` and the codecs only read and write.
"""
