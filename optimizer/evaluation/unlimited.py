"""The yardstick for a value that means nothing by itself: what unlimited budgets would give."""

from dataclasses import replace

import numpy as np

from optimizer.evaluation.evaluate import Evaluation
from optimizer.model import OUT, Problem
from optimizer.rules import build_model, per_problem


@per_problem
def unlimited(problem: Problem) -> Evaluation:
    """Every project at the best start that its own rules and its predecessors allow, and of rivals only the best.

    Crews and the pace are ignored too.
    """
    model = build_model(replace(problem, only_cuts=False) if problem.only_cuts else problem)
    values = np.where(model.allowed, model.value, -np.inf)
    values[:, OUT] -= np.finfo(float).tiny  # on a tie it is done, as another project or a synergy may need
    starts, best = values.argmax(axis=1), values.max(axis=1)
    for limit in model.limits:
        if limit.is_choice:
            optional = limit.members[~model.required[limit.members]]
            is_taken = len(optional) < len(limit.members)
            starts[optional if is_taken else np.delete(optional, best[optional].argmax())] = OUT
    return Evaluation(problem, model.project_starts(starts))
