"""What fluecheck keeps in a model and beside it: inputs, results and BCF topics."""
