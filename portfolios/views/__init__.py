"""Short functions: check the role, read a form, call a service, and show a report.

One module serves each page or tab. `access` is the check that every view begins with, `downloads` makes files of
what the pages show, and `refusals` answers when a service says no.
"""
