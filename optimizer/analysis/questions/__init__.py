"""Questions that take further solves or trials.

`frontier` solves at several shares of the budgets, `simulate` tries overruns and delays, and `trade` says what one
project is up against.
"""
