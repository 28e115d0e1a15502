"""Where things are in a file. Each step adds what it finds to one `layout.Layout`.

1. `table` chooses the sheets, and the row that `headers` rates highest. `stacking` makes one table of several,
   `moved_columns` follows a header that is repeated in another order, and `blocks` refuses a printed report.
2. `columns` decides what each column holds: as the user asks, by its name or its `exact_headers`, or by the `guesses`
   from its contents. It sorts period columns into `series`, and leaves rows of `totals` out of the evidence.
3. `identity/`, `scoring/`, `money/` and `years/` settle what takes more than one column to tell.
"""
