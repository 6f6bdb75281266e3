"""What a method writes into, and what becomes of it.

Checks, defaults and doubts enter a `Sheet`; a `Result` with its exhibits leaves. Start with `protocol`, which
says what a method is, then `sheet`.
"""
