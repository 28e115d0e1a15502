"""Methods that place one job at a time and never look back.

`required_work` goes first. `kcrgh` then adds optional work in order of `cascading_risk`,
while a `ledger` keeps the limits. `free_moves` takes the gains that a finished schedule still leaves.
"""
