"""The extension for Blender, with or without Bonsai."""
