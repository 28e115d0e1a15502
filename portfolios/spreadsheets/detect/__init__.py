"""Where things are in a file. Each step adds what it finds to one `layout.Layout`.

1. `table` chooses the sheet, and the row that `headers` rates highest.
2. `columns` decides what each column holds: as the user asks, by its name, or by the `guesses` from its contents.
   `series` sorts the period columns.
3. `horizon` settles the years, `decimal_mark` how numbers are written, and `units` notices thousands and millions.
"""
