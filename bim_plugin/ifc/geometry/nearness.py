"""Which of many plans touch, and the groups that they form."""

from collections.abc import Sequence

import shapely


def touching(plans: Sequence[shapely.Geometry], gap: float) -> list[tuple[int, int]]:
    """The pairs of positions, each in both orders."""
    if len(plans) < 2:
        return []
    pairs = shapely.STRtree(plans).query(plans, "dwithin", gap).T.tolist()
    return [(a, b) for a, b in pairs if a != b]


def linked(count: int, pairs: Sequence[tuple[int, int]]) -> list[list[int]]:
    """The positions up to `count`, in the groups that these pairs join."""
    groups = [[position] for position in range(count)]
    for a, b in pairs:
        if groups[a] is not groups[b]:
            groups[a].extend(moving := groups[b])
            for position in moving:
                groups[position] = groups[a]
    return [sorted(group) for position, group in enumerate(groups) if min(group) == position]
