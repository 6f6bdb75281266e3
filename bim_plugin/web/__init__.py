"""The workspace in the browser, a face on the core's `Project`.

A model's files enter; a page on 127.0.0.1 leaves. `launch` prints the address, `guard` admits requests, and
`server` has the routes. One `Workspace` serves every `Tab`, which takes the typed `actions`; `view` turns a
tab into the plain data that the components in `static` draw. Only `server` needs the extra `web`.
"""
