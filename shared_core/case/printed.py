"""What figures that were typed as text say beyond the number that the case holds: ranges, units, doubts."""

from shared_core.base.figures import Figure
from shared_core.case.tables.root import Case
from shared_core.case.tables.table import Table, keys, nested_keys


def printed_figure(table: Table, name: str) -> Figure | None:
    """As it was typed, unless the number has been changed since."""
    values = vars(table)
    text = (values["printed"] or {}).get(name)
    return keys(type(table))[name].figure_behind(values[name], text) if text else None


def printed_figures(table: Table, path: str = "") -> list[tuple[str, Figure]]:
    """Those of a table and of all tables within it, by path. Catalogues are left out."""
    values, found = table.__dict__, []
    for name in values["printed"] or ():
        if figure := printed_figure(table, name):
            found.append((path + name, figure))
    for name in nested_keys(type(table)):
        value = values[name]
        if type(value) is list:
            for position, entry in enumerate(value):
                found += printed_figures(entry, f"{path}{name}.{position}.")
        elif value is not None:
            found += printed_figures(value, f"{path}{name}.")
    return found


def ranges(case: Case) -> dict[str, tuple[float, float]]:
    """The lower and upper end of each range, by path. Only the appliance and the readings can have any."""
    return {
        path: (figure.low, figure.high)
        for name in ("appliance", "measured")
        if (table := vars(case)[name])
        for path, figure in printed_figures(table, f"{name}.")
        if figure.low != figure.high
    }
