"""Methods that place one job at a time, while a `ledger` keeps the limits.

`required_work` goes first. Optional work is then added by `kcrgh`, in order of `cascading_risk`, or down one of the
`simple_lists`. `free_moves` tidies a finished schedule.
"""
