"""Add-ons for authoring programs. They only show a `Session`.

A host's open model enters; panels and colours leave. Start with a host's `panel`; `pack` makes the archives.
"""
