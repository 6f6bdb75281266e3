"""The forms, described once for terminal, add-ons, workspace and app, which only draw them.

An installation enters, with its result if there is one; fields leave, and `parser` reads what is typed into
them. Start with `fields`. `layout` says which keys are shown, and `steps`, `outline` and `short_form` put
them on pages. `data_sheet` and `chimney` are the two pages in the trade's own order.
"""
