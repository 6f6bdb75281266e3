"""The workspace in the browser, a face on the core's `Project`.

A model's files enter; a page on 127.0.0.1 leaves. `launch` prints the address, `guard` admits requests, and
`server` has the routes. The `start` page opens `projects`. Each has one `Workspace`, which serves every
`Tab`; that takes the typed `actions`, and `view` turns it into the plain data that `static` draws.
Only `server` and `pages` need the extra `web`.
"""
