"""Add-ons for authoring programs. `session` holds all their logic; a host only shows it."""
