"""Sections of a case enter; `Pipe`s leave, with bore, wall and loss coefficients. Start with `pipes`."""
