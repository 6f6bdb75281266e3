"""Cases in files: TOML and JSON, reports, inspection files and saved answers.

Paths enter and installations leave, or the other way round. Start with `read`, then `write`.
"""
