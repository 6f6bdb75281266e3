"""What fluecheck keeps in a model: its property sets for inputs and results.

Open files enter and answers leave, or the other way round. Start with `inputs`. `subjects` says which
elements hold what, and `copies` asks where the same elements stand in two files.
"""
