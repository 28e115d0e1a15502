"""What is said of a result, in the order in which a planner hears it.

First its `changes` in money, then any `concerns`, then its `worth`. `council_table` is the table to adopt.
"""
