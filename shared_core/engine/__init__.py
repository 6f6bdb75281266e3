"""Running the methods.

A case enters `checking` and a `Result` leaves; `advice` and `sizing` check changed copies of it. Start with
`checking`; `registry` lists the methods.
"""
