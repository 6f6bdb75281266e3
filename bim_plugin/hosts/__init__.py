"""Add-ons for authoring programs. They only draw a `Session`, which sends their actions to a `Project`.

A host's open model enters; panels and colours leave. Start with a host's `panel`; `pack` makes the archives.
"""
