"""What a model shows for the checklist.

An appliance and its route enter; its `room` with its hoods, its `floor`, what the flue is `crossing` and with
which `rating`, its `cleaning` doors and what is near a wall `terminal` leave. Start with `room`.
"""
