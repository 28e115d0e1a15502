"""Take the decisions in turn, and keep after each only the partial schedules that promise most."""

import numpy as np

from optimizer.methods.best.beam.decisions import Decisions
from optimizer.methods.best.beam.ending import Endings
from optimizer.methods.best.beam.outlook import Outlook, Rest
from optimizer.methods.best.clock import Checkpoint
from optimizer.model import Bools, Floats, Ints

_RANK_BITS = 20


def beam_search(
    decisions: Decisions, width: int, to_beat: float, rng: np.random.Generator, checkpoint: Checkpoint
) -> tuple[Ints, float]:
    """A schedule within the limits that is worth more than `to_beat`, or else the nearest miss; and its work."""
    if not len(decisions.prices):  # nothing holds the decisions back
        return decisions.schedule(decisions.defaults(np.zeros(0, dtype=np.int64))[0]), 0
    parameters, prices, begin = decisions.parameters, decisions.prices, 0
    width = min(width, parameters.beam_cells // (len(decisions) * (10 + len(prices))) + 1)
    beam, endings = _Beam(decisions, width, to_beat), Endings(decisions, width)
    ahead = np.r_[decisions.sizes[::-1].cumsum()[::-1], 0]
    mood = rng.lognormal(0, parameters.jitter)
    while begin < endings.first:
        checkpoint()
        if not (lead := beam.leads().max()) > 0:
            return beam.nearest_miss(begin), beam.work
        largest = decisions.sizes[begin:].max()
        blur = mood * max(parameters.blur * min(beam.spread(), lead), parameters.least_blur * min(largest, lead))
        outlook = Rest(decisions, begin, beam.picks[0], blur).outlook(beam.centre(blur), prices)
        beam.work += 40_000 + 5 * decisions.usage[decisions.heads[begin] :].size
        end = min(int(np.searchsorted(-ahead, -ahead[begin] * (1 - parameters.stage_share))), endings.first)
        for decision in range(begin, end):
            if not beam.advance(decision, outlook, outlook.wanted[decision - begin]):
                return beam.nearest_miss(decision), beam.work
        begin, prices = end, outlook.prices
    return beam.completed(endings), beam.work + endings.work


class _Beam:
    """Partial schedules, the most promising first. Each counts the decisions still to come at their defaults."""

    def __init__(self, decisions: Decisions, width: int, to_beat: float) -> None:
        self.decisions, self.width, self.to_beat = decisions, width, to_beat
        self.work = 4000 * len(decisions)
        self.value, self.scores = np.array([decisions.first_value]), np.zeros(1)
        self.room, self.spare = decisions.room[:, None], decisions.spare[:, None]
        """By row and schedule."""
        self.fingerprints = np.zeros(1, dtype=np.int64)
        self.picks = np.zeros((1, len(decisions)), dtype=np.min_scalar_type(np.bincount(decisions.decision).max()))

    def leads(self) -> Floats:
        """By schedule, the most by which it can come to exceed the value to beat."""
        return self.value + self.decisions.prices @ self.room - self.to_beat

    def completed(self, endings: Endings) -> Ints:
        decisions, row = self.decisions, int(self.decisions.prices.argmax())
        most_unused = self.leads() * decisions.scale[row] / max(decisions.prices[row], 1e-100)
        if match := endings.best_match(self.value, self.spare, self.to_beat, row, most_unused):
            return decisions.schedule(np.r_[self.picks[match[0], : endings.first], endings.picks[match[1]]])
        return self.nearest_miss(endings.first)

    def nearest_miss(self, decided: int) -> Ints:
        """The most promising schedule, with the defaults of all but the first decisions."""
        return self.decisions.schedule(self.decisions.defaults(self.picks[0, :decided])[0])

    def spread(self) -> float:
        return float(self.scores[0] - self.scores[len(self.scores) // 2]) if 2 * len(self.scores) > self.width else 0

    def centre(self, blur: float) -> Floats:
        weights = np.exp((self.scores - self.scores[0]) / blur)
        return self.room @ weights / weights.sum()

    def advance(self, decision: int, outlook: Outlook, wanted: Floats) -> bool:
        """Returns whether any schedule goes on. If none does, the beam stays as it was."""
        all_of, own = self.decisions, self.decisions.slices[decision]
        values, usage, claims = all_of.value[own], all_of.usage[own].T, all_of.claims[own].T
        if tie := all_of.ties.get(decision):
            above = self.picks[:, tie.parent]
            default, is_open = tie.default.take(above), tie.is_open.T.take(above, axis=1)
        else:
            default, is_open = all_of.favourites[decision : decision + 1], all_of.is_possible[own, None]
        value, room = self.value - values.take(default), self.room + usage.take(default, axis=1)
        fingerprints = self.fingerprints - all_of.fingerprints[own].take(default)

        # By option and schedule. Measuring from one option keeps the squares small, and so exact enough.
        shifts, surplus = usage - usage[:, :1], room - (wanted + usage[:, 0])[:, None]
        pull = outlook.stiffness @ surplus
        scores = shifts.T @ pull
        scores += value + outlook.prices @ surplus - (surplus * pull).sum(axis=0) / 2
        scores += (values - outlook.prices @ shifts - (shifts * (outlook.stiffness @ shifts)).sum(axis=0) / 2)[:, None]
        is_open = is_open & (value + all_of.prices @ room > (self.to_beat - values + all_of.prices @ usage)[:, None])
        for row in np.flatnonzero(claims.max(axis=1) > self.spare.min(axis=1)).tolist():
            is_open &= claims[row, :, None] <= self.spare[row]

        self.work += 5000 + scores.size // 2 + (2 + len(room) // 40) * room.size + self.spare.size
        kept = _highest(scores, is_open, self.width * 3 // 2)
        if not len(kept):
            return False
        option, parent = np.divmod(kept, len(value))
        fingerprints = fingerprints.take(parent) + all_of.fingerprints[own].take(option)
        distinct = _firsts(fingerprints)[: self.width]
        option, parent = option.take(distinct), parent.take(distinct)
        self.scores, self.fingerprints = scores.take(kept.take(distinct)), fingerprints.take(distinct)
        self.value = value.take(parent) + values.take(option)
        self.room = room.take(parent, axis=1) - usage.take(option, axis=1)
        self.spare = self.spare.take(parent, axis=1) - claims.take(option, axis=1)
        self.picks = self.picks.take(parent, axis=0)
        self.picks[:, decision] = option
        return True


def _highest(scores: Floats, among: Bools, count: int) -> Ints:
    """The places of `count` of the highest scores, in falling order."""
    places = np.flatnonzero(among)
    losses = -scores.take(places)
    if len(places) > count:
        kept = np.flatnonzero(losses <= np.partition(losses, count)[count])
        places, losses = places.take(kept), losses.take(kept)
    return places.take(np.argsort(losses)[:count])


def _firsts(keys: Ints) -> Ints:
    """Where each key first occurs, in rising order. It takes one quick sort, where `np.unique` needs a stable one."""
    ranked = np.sort(keys >> _RANK_BITS << _RANK_BITS | np.arange(len(keys)))
    is_first = np.ones(len(keys), dtype=bool)
    is_first[ranked[1:] & 2**_RANK_BITS - 1] = (ranked[1:] ^ ranked[:-1]) >> _RANK_BITS != 0
    return np.flatnonzero(is_first)
