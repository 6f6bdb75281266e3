"""Finding flues and following them.

A scene enters; a route from each appliance to its outlet leaves. Start with `finding`, then `routes`.
"""
