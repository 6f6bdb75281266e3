"""A gas boiler's heating circuit and room."""

from shared_core.case.table import Table, key


class Boiler(Table):
    flow_c: float | None = key(20, 110)
    return_c: float | None = key(15, 100)
