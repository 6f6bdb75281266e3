"""What fluecheck keeps in a model: its property sets for inputs and results.

Open files enter, and the stored inputs leave laid over the model's values; or the other way round. Start with
`inputs`. `carried` takes them, or a written case's, to another export, and `renewed` follows new GlobalIds.
`overrides`, `orphans` and `copies` ask where the model has changed, lost an element or stands in two files.
"""
