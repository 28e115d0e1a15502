"""Every change goes through here: a service takes the user, checks role and version, and writes the history.

`lifecycle` takes a portfolio from creation to the bin, and `importing/` makes one from a file. An edit, from a form
or the `panel`, passes through `editing`: `spelling` tidies its labels, `differences` says what it changes, `history`
records that, and `storage` writes the rows. `runs` asks for optimizations, `run_queue` orders them, and `results`
makes portfolios of them. `steps` make an edit undoable, for `restoring/`. `comments` follow projects through
`numbering`. `accounts`, `people` and `roles` say who may, and `refusals` why not.
"""
