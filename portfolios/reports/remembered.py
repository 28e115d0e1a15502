"""A loaded problem is frozen and shared between requests, so what pages work out from it alone can stay with it."""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar

from optimizer import Evaluation, Problem, evaluate
from optimizer.messages import language
from optimizer.rules import per_problem

_Derived = TypeVar("_Derived")


@per_problem
def as_scheduled(problem: Problem) -> Evaluation:
    return evaluate(problem)


def per_language(derive: Callable[..., _Derived]) -> Callable[..., _Derived]:
    """`per_problem`, for what holds words or figures as text. Only the first call's further arguments count."""

    @wraps(derive)
    def remembered(problem: Problem, *more: Any) -> _Derived:
        cache, key = vars(problem), f"_{derive.__name__}_{language().code}"
        if key not in cache:
            cache[key] = derive(problem, *more)
        return cache[key]

    return remembered
