"""Where things are in a file. Each step adds what it finds to one `layout.Layout`.

1. `table` chooses the sheets, and the row that `headers` rates highest. `stacking` makes one table of several, and
   `blocks` refuses a printed report.
2. For the wizard, `scores` proposes the score, with a first order of `categories`.
3. `columns` decides what each column holds: as the user asks, by its name or its `exact_headers`, or by the `guesses`
   from its contents. `ids` and `criteria` find theirs. `costs` chooses among the `series` of periods and the single
   columns, by their `sums` and `totals`, and `long_table` finds periods that stand in the rows.
4. `fiscal_years` and `horizon` settle the years, `decimal_mark` how numbers are written, and `units` their size.
"""
