"""What budgets allow, and how a plan uses them.

`budgets` makes, scales and adds them up. `funds` gives sources and uses, and `floors` the minimums and targets.
`repricing` takes inflation out of costs.
"""
