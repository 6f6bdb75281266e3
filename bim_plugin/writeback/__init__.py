"""Checked installations enter; annotated models and BCF topics leave. Start with `annotate`."""
