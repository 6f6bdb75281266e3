"""All that a user can do with a job, whichever face shows it and whichever store keeps it.

Typed `actions` enter a `Project`, and a `View` of the checked installations leaves. Start with `project`.
A `job` is what a store holds, `editing` and `site_work` say what each action means for its answers, and
`model_changes` tells what a new export has changed.
"""
