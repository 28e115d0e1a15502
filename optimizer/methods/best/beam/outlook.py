"""What the room that a partial schedule leaves is worth to the decisions still to come.

To first order, that is the room at its prices. But the rest can take up more or less than they would like only by
giving up profit, and the loss grows about as a square. Its matrix comes from the dual of the rest with every choice
blurred: an option is taken with a chance that falls off with its regret, the more gently the larger the job.
"""

from typing import NamedTuple

import numpy as np

from optimizer.methods.best.beam.decisions import Decisions
from optimizer.model import Floats

_RIDGE = 1e-8
"""Keeps a matrix invertible."""


class Outlook(NamedTuple):
    """Room is worth `prices @ room`, less half the square under `stiffness` of how far it is from what is wanted."""

    prices: Floats
    stiffness: Floats
    wanted: Floats
    """By decision from the first of the rest: the room that those after it would like, beyond their defaults."""


class Rest:
    """The decisions from `first` on, as they lie before one partial schedule, which has made its `picks`."""

    def __init__(self, decisions: Decisions, first: int, picks: np.ndarray, blur: float) -> None:
        self.parameters = parameters = decisions.parameters
        begin = decisions.heads[first]
        defaults, is_open = decisions.defaults(picks[:first])
        self.heads, self.decision = decisions.heads[first:] - begin, decisions.decision[begin:] - first
        defaults = (decisions.heads + defaults)[first:][self.decision]
        self.usage = decisions.usage[begin:] - decisions.usage[defaults]
        self.gains = np.where(is_open[begin:], decisions.value[begin:] - decisions.value[defaults], -np.inf)
        sizes = decisions.sizes[first:]
        self.blurs = blur * (sizes / sizes.max()) ** parameters.blur_exponent
        self.slack = float(np.sort(self.blurs)[int(parameters.slack_quantile * len(sizes))])
        """Money left unspent is one more taker of room, through a logarithmic barrier of this weight."""
        reach = np.abs(self.usage).max(axis=0)
        self.reach, self.usual = np.where(reach > 0, reach, 1), decisions.prices
        self.give = parameters.give * self.reach / (self.usual + self.usual.mean() + self.slack / self.reach)
        """The room that a row grows by as its price rises. Without it, a lack of room would have no finite price."""

    def outlook(self, room: Floats, prices: Floats) -> Outlook:
        """Around `room`, by Newton's method from `prices`."""
        # A price near zero can only double in a step, so a row that is about full starts from a higher one.
        prices = np.maximum(prices, self.slack / np.maximum(room, self.reach))
        dual, chances = self._dual(room, prices)
        for steps_left in range(self.parameters.newton_steps, -1, -1):
            means = np.add.reduceat(chances[:, None] * self.usage, self.heads)
            spread = (self.usage - means[self.decision]) * np.sqrt(chances / self.blurs[self.decision])[:, None]
            own, later = np.split(spread, [np.searchsorted(self.decision, 1)])
            ridge = self.give + _RIDGE * (spread * spread).sum(axis=0)
            curvature = later.T @ later + np.diag(self.slack / prices**2 + ridge)
            wanted = means.sum(axis=0) + self.slack / prices - self.give * (prices - self.usual)
            shortage = wanted - room
            step = np.linalg.solve(curvature + own.T @ own, shortage)
            if not steps_left or step @ shortage < self.parameters.newton_tolerance * self.blurs.max():
                break
            for share in 1, 1 / 4, 1 / 16, 1 / 64:
                # A price falls along a hyperbola, which is exact for the barrier and never reaches zero.
                tried = np.where(step < 0, prices**2 / (prices + share * np.abs(step)), prices + share * step)
                if (found := self._dual(room, tried))[0] < dual:
                    prices, (dual, chances) = tried, found
                    break
            else:
                break
        return Outlook(prices, np.linalg.inv(curvature), wanted - means.cumsum(axis=0))

    def _dual(self, room: Floats, prices: Floats) -> tuple[float, Floats]:
        """Its value, and by option the chance that it is taken."""
        profits = self.gains - self.usage @ prices
        best = np.maximum.reduceat(profits, self.heads)
        odds = np.exp(np.maximum((profits - best[self.decision]) / self.blurs[self.decision], -50))
        sums = np.add.reduceat(odds, self.heads)
        value = prices @ room + best.sum() + self.blurs @ np.log(sums) - self.slack * np.log(prices).sum()
        value += self.give @ (prices - self.usual) ** 2 / 2
        return float(value), odds / sums[self.decision]
