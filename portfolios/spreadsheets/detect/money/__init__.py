"""Which columns hold the costs, and how their numbers are written.

`costs` chooses, by the `sums` between columns. `decimal_mark` and `units` say how to read them.
"""
