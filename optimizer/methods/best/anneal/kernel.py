"""The steps of annealing, some twenty million a second. Importing this module loads Numba: half a second.

A move gives one unit another option, and drags along the units that it is linked to. Plan-wide limits are kept only
softly: their excess is fined as a square, on top of prices that follow it (an augmented Lagrangian).

Numba keeps the compiled code until this file changes. So touch it after a change to the tuples that it reads.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba import njit

from optimizer.methods.best.anneal.landscape import NONE, Landscape
from optimizer.methods.best.anneal.walk import LUCKS, Draws, Stages, Walk
from optimizer.model import Floats

_Function = TypeVar("_Function", bound=Callable[..., Any])

_OPTIONS: dict[str, Any] = {
    "_nrt": False,  # nothing here makes an array, and counting references would take most of the time
    "error_model": "numpy",
    "fastmath": {"reassoc", "nsz", "nnan"},
    "no_cfunc_wrapper": True,
}


def _inlined(function: _Function) -> _Function:
    options: dict[str, Any] = {"no_cpython_wrapper": True}  # Python never calls it, so compiling is quicker
    return cast(_Function, njit(forceinline=True, **options, **_OPTIONS)(function))


def _compiled(function: _Function) -> _Function:
    """It lets go of Python's lock."""
    try:
        return cast(_Function, njit(nogil=True, cache=True, **_OPTIONS)(function))
    except RuntimeError:  # no folder can be written to, so each process compiles it anew
        return cast(_Function, njit(nogil=True, **_OPTIONS)(function))


@_compiled
def walk_on(land: Landscape, walk: Walk, stages: Stages, draws: Draws, begin: int, end: int) -> int:
    """Go through these stages. Returns how many units were moved, counting moves that were taken back."""
    moved, draw, value = 0, begin * stages.steps % len(draws.option), 0.0
    for unit in range(len(walk.picks)):
        value += land.value[walk.picks[unit]] * (land.unit[walk.picks[unit]] == unit)
    for stage in range(begin, end):
        heat, width = stages.heat[stage], stages.width[stage]
        _revise_prices(land, walk, stages, stage)
        squares = _squares(walk, walk.excess)
        for _ in range(stages.steps):
            draw = draw + 1 if draw + 1 < len(draws.option) else 0
            option = _proposal(land, walk, draws.option[draw], draws.shift[draw])
            if option == NONE:
                continue
            luck = draws.luck[moved & LUCKS - 1]
            count = _move(land, walk, option, draws.follows[draw], draws.reach[draw])
            moved += 1 + abs(count)
            if count < 0:
                continue
            gain = _weigh(land, walk, count)
            _keep_if_best(walk, stages.cooling[stage], value + gain)
            new_squares = _squares(walk, walk.tried)
            if new_squares - squares < 2 * width * (gain + heat * luck):
                squares, value = new_squares, value + gain
                for row in range(len(walk.excess)):
                    walk.excess[row] = walk.tried[row]
            else:
                _undo(land, walk, count)
    return moved


@_inlined
def _revise_prices(land: Landscape, walk: Walk, stages: Stages, stage: int) -> None:
    """They aim a margin inside each limit, so that the walk is often within all of them at once."""
    width, is_first = stages.width[stage], stage == 0 or stages.cooling[stage] != stages.cooling[stage - 1]
    margin = stages.margin * (stages.heat[stage] * width) ** 0.5
    for row in range(len(walk.prices)):
        price = land.prices[row] if is_first else walk.prices[row]
        walk.prices[row] = max(0.0, price + stages.drift * (walk.excess[row] + margin) / width)
        walk.bias[row] = walk.prices[row] * width + margin


@_inlined
def _proposal(land: Landscape, walk: Walk, drawn: int, shift: int) -> int:
    unit = land.unit[drawn]
    option = min(max(walk.picks[unit] + shift, 0), len(land.unit) - 1) if shift else drawn
    return NONE if (option == walk.picks[unit]) | (land.unit[option] != unit) else option


@_inlined
def _squares(walk: Walk, excess: Floats) -> float:
    squares = 0.0
    for row in range(len(excess)):
        over = max(excess[row] + walk.bias[row], 0.0)
        squares += over * over
    return squares


@_inlined
def _weigh(land: Landscape, walk: Walk, count: int) -> float:
    """The gain of the move on the trail. Its excess goes into `walk.tried`."""
    old, new = walk.trail[0, 0], walk.trail[0, 1]
    gain = land.value[new] - land.value[old]
    for row in range(len(walk.excess)):
        walk.tried[row] = walk.excess[row] + land.usage[new, row] - land.usage[old, row]
    for step in range(1, count):
        old, new = walk.trail[step, 0], walk.trail[step, 1]
        gain += land.value[new] - land.value[old]
        for row in range(len(walk.excess)):
            walk.tried[row] += land.usage[new, row] - land.usage[old, row]
    return gain


@_inlined
def _keep_if_best(walk: Walk, cooling: int, value: float) -> None:
    if value <= walk.best_values[cooling]:
        return
    fits = True
    for row in range(len(walk.tried)):
        fits &= walk.tried[row] <= 0
    if fits:
        walk.best_values[cooling] = value
        for unit in range(len(walk.picks)):
            walk.bests[cooling, unit] = walk.picks[unit]


@_inlined
def _move(land: Landscape, walk: Walk, option: int, follows: bool, reach: int) -> int:
    """Take an option, and move other units as far as the links demand. Returns the length of the trail.

    If the links cannot be kept, all is taken back and the length is negative.
    """
    never, trail = land.never, walk.trail
    trail[0, 0], trail[0, 1] = walk.picks[land.unit[option]], option
    _put(land, walk, option)
    count, done = 1, 0
    while done < count:
        unit, was = land.unit[trail[done, 0]], land.time[trail[done, 0]]
        now, successors, done = walk.times[unit], land.first_successor[unit], done + 1
        begin = land.first_link[unit] if now < was else successors
        end = land.first_link[unit + 1] if now > was or follows else successors
        for link in range(begin, end):
            other, offset = land.other[link], land.offset[link]
            time = walk.times[other]
            if link < successors:
                latest = min(now - offset, never - 1)
                if time <= latest:
                    continue
                answer = land.last_by[other, max(latest, 0)]
            else:
                earliest = never if now == never else min(now + offset, never)
                if time < earliest:
                    answer = land.first_from[other, earliest]
                elif now < was and time <= was + offset and time < never and count < reach:
                    answer = _soonest(land, walk, other)
                    if answer == NONE or answer >= walk.picks[other]:
                        continue
                else:
                    continue
            if answer == NONE or count == reach:
                _undo(land, walk, count)
                return -count
            trail[count, 0], trail[count, 1] = walk.picks[other], answer
            _put(land, walk, answer)
            count += 1
    return count


@_inlined
def _soonest(land: Landscape, walk: Walk, unit: int) -> int:
    """The first option that its predecessors allow."""
    soonest = 1
    for link in range(land.first_link[unit], land.first_successor[unit]):
        time = walk.times[land.other[link]]
        soonest = max(soonest, time if time == land.never else time + land.offset[link])
    return land.first_from[unit, min(soonest, land.never)]


@_inlined
def _put(land: Landscape, walk: Walk, option: int) -> None:
    unit = land.unit[option]
    walk.picks[unit], walk.times[unit] = option, land.time[option]


@_inlined
def _undo(land: Landscape, walk: Walk, count: int) -> None:
    for step in range(count - 1, -1, -1):
        _put(land, walk, walk.trail[step, 0])
