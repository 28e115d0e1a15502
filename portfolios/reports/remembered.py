"""A loaded problem is frozen and shared between requests, so what pages work out from it alone can stay with it."""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar

from optimizer import Evaluation, Problem, evaluate
from optimizer.analysis import Account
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


def per_pair(derive: Callable[..., _Derived]) -> Callable[..., _Derived]:
    """`per_language`, for a problem and one that it is set against. Only the latest is kept: it holds on to both."""

    @wraps(derive)
    def remembered(problem: Problem, other: Problem | None, *more: Any) -> _Derived:
        cache, key = vars(problem), f"_{derive.__name__}_{language().code}"
        if (kept := cache.get(key)) is None or kept[0] is not other:
            kept = cache[key] = other, derive(problem, other, *more)
        return kept[1]

    return remembered


@per_pair
def account_of(plan: Problem, source: Problem | None) -> Account:
    return Account(plan, source)
