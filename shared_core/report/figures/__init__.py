"""A result or an exhibit enters; a drawing leaves. Start with `schematic` or `charts`."""
