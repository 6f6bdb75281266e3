"""Gas and air in their ducts, in one weather.

Pipes and a gas enter; the temperatures and pressures along them leave. Start with `march`.
"""
