"""A scene enters; its roofs, and the place of any outlet among them, leave. Start with `roofscape`.

`covers` picks the elements that cover a building, `faces` turns them into what is seen from above,
`segmentation` sorts that into each `roof` with its `form`, `surroundings` adds what stands near, and a `spot`
measures. `storeys` tells a guessed roof from the floor of a storey that has none.
"""
