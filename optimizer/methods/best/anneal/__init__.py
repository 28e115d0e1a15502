"""Simulated annealing, for plans so small or so densely linked that prices say little about single jobs.

The options in doubt become a `landscape` of plain arrays. `walk` plans the way over it, from hot to cold and again,
`kernel` takes the steps in compiled code, and `annealing` makes schedules of where they led.
"""

from optimizer.methods.best.anneal.annealing import annealed, can_anneal, warm_up

__all__ = ["annealed", "can_anneal", "warm_up"]
