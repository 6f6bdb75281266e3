"""What fluecheck keeps in a model: its property sets for inputs and results.

Open files enter, and the stored inputs leave laid over the model's values; or the other way round. Start with
`inputs`.
"""
