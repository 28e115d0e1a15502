"""Proposing what says how much each project matters, and turning the answer into reading options."""

from collections import Counter
from dataclasses import replace

from optimizer.model import Criterion, numbers_in
from portfolios.spreadsheets.cells import Row, text_of, word_set
from portfolios.spreadsheets.detect.exact_headers import is_exact_header
from portfolios.spreadsheets.detect.guesses import COST_WORDS, Candidate, candidates, known_column, likely
from portfolios.spreadsheets.detect.layout import Layout
from portfolios.spreadsheets.detect.scoring.categories import (
    are_ordinal,
    criterion_points,
    known_points,
    proposed_points,
)
from portfolios.spreadsheets.detect.series import find_series
from portfolios.spreadsheets.options import ReadOptions, ScoreAnswer

MOST_CATEGORIES = 30
_MOST_PROPOSED_CATEGORIES = 12
_MOST_PROPOSED_CRITERIA = 4
_RANK_WORDS = word_set("rank ranking ranked rang rangfolge classement graduatoria ranquing posicion")
_PRIORITY_WORDS = word_set("priority prioridade prioridad priorite prioritat priorita tier urgency")
_CATEGORY_WORDS = _PRIORITY_WORDS | word_set("category categoria categorie kategorie driver need justification")
_BENEFIT_WORDS = word_set("risk benefit risco beneficio riesgo risque risiko nutzen rischio")
_NPV_NAMES = tuple(map(word_set, ("npv", "net present value", "vpl", "valor presente liquido", "kapitalwert")))
_MEANINGS = {"benefit": "risk", "npv": "npv"}


def with_score_proposed(layout: Layout, rows: list[Row], options: ReadOptions, *, was_ranked: bool) -> ReadOptions:
    """The options that the user's answer comes to, or else a proposal. The layout keeps the answer in full."""
    header, answer = layout.header, options.score_answer
    periods = {at for series in find_series(header, set()) for at in series.periods}
    pool = candidates({at: name for at, name in header.names.items() if at not in periods}, rows)
    pool = [each for each in pool if not is_exact_header(each.name)]
    if not answer.kind and options.criteria:
        layout.score = _described(options)
        return options
    if not answer.kind and header.is_export and not options.names_a_score:
        column = [each.name for each in _scores(pool)[:1]]
        layout.score = ScoreAnswer(options.score if options.score in ("priority", "npv") else "benefit", column)
        return options
    if not answer.kind:
        answer = _proposal(pool, options, was_ranked=was_ranked)
    layout.score = answer = _completed(answer, pool)
    is_kept = not options.score_answer.kind and answer.kind in ("benefit", "priority", "none")
    score = (is_kept and options.score) or _MEANINGS.get(answer.kind, "priority")
    columns = {name: header for name, header in options.columns.items() if name not in ("risk", "rank")}
    if answer.columns and answer.kind in ("benefit", "priority", "npv", "rank"):
        columns["rank" if answer.kind == "rank" else "risk"] = answer.columns[0]
    elif not answer.columns:
        columns["risk"] = ""
    criteria = _criteria(answer, pool)
    return replace(options, columns=columns, criteria=criteria, equal_risk=answer.kind == "none", score=score)


def _described(options: ReadOptions) -> ScoreAnswer:
    first, *others = options.criteria
    if first.points and not others:
        return ScoreAnswer("categories", [first.column], first.points)
    return ScoreAnswer("criteria", [each.column for each in options.criteria])


def _proposal(pool: list[Candidate], options: ReadOptions, *, was_ranked: bool) -> ScoreAnswer:
    chosen = options.columns.get("risk")
    scores = [each for each in pool if each.name == chosen] or _scores(pool)
    if options.equal_risk:
        return ScoreAnswer("none")
    if options.score == "npv" and (values := scores if chosen else _values(pool) or scores):
        return ScoreAnswer("npv", [values[0].name])
    if _values(pool) and not scores and not options.score:
        return ScoreAnswer("npv")
    if _ranks(pool) and not chosen and (was_ranked or not scores):
        return ScoreAnswer("rank")
    if scores:
        is_benefit = options.score == "risk" if options.score else bool(scores[0].words & _BENEFIT_WORDS)
        return ScoreAnswer("benefit" if is_benefit else "priority", [scores[0].name])
    return ScoreAnswer("categories" if any(map(_has_an_order, _categories(pool))) else "none")


def _completed(answer: ScoreAnswer, pool: list[Candidate]) -> ScoreAnswer:
    fitting = {
        "benefit": _scores(pool)[:1],
        "priority": _scores(pool)[:1],
        "npv": (_values(pool) or _scores(pool))[:1],
        "rank": (_ranks(pool) or _scores(pool))[:1],
        "categories": _categories(pool)[:1],
        "criteria": [*_scores(pool), *_ranks(pool), *filter(_has_an_order, _categories(pool))][
            :_MOST_PROPOSED_CRITERIA
        ],
    }
    by_name = {each.name: each for each in pool}
    columns = [name for name in answer.columns if name in by_name] or [
        each.name for each in fitting.get(answer.kind, [])
    ]
    points = {}
    if answer.kind == "categories" and columns:
        proposed = proposed_points(_labels(by_name[columns[0]]))
        points = {label: answer.points.get(label, figure) for label, figure in proposed.items()}
    return ScoreAnswer(answer.kind, columns, points)


def _criteria(answer: ScoreAnswer, pool: list[Candidate]) -> list[Criterion]:
    if answer.kind == "categories":
        return [Criterion(column=name, points=answer.points) for name in answer.columns]
    ranks = _ranks(pool)
    chosen = [each for each in pool if each.name in answer.columns and answer.kind == "criteria"]
    return [_first_criterion(each, is_rank=each in ranks) for each in chosen]


def _first_criterion(column: Candidate, *, is_rank: bool) -> Criterion:
    """Each runs up to 100 points, so that equal weights are equal in effect."""
    if not column.is_numeric:
        return Criterion(column=column.name, points=criterion_points(_labels(column)))
    numbers = _numbers(column)
    if len(set(numbers)) < 2:
        return Criterion(column=column.name)
    worst, best = sorted((min(numbers), max(numbers)), reverse=is_rank)
    return Criterion(column=column.name, worst=worst, best=best)


def _scores(pool: list[Candidate]) -> list[Candidate]:
    named = [each for each in pool if (column := known_column(each.name)) and column.field == "risk"]
    ranks = _ranks(pool)
    return named or [each for each in likely("risk", pool) if each not in ranks and not each.words & COST_WORDS]


def _values(pool: list[Candidate]) -> list[Candidate]:
    """The columns of net present values."""
    return [each for each in pool if each.is_numeric and any(each.words >= name for name in _NPV_NAMES)]


def _ranks(pool: list[Candidate]) -> list[Candidate]:
    """The fullest first. A bare `Priority` that counts up from 1 is a rank too."""
    found = [each for each in pool if each.words & (_RANK_WORDS | _PRIORITY_WORDS) and _is_rank(each)]
    return sorted(found, key=lambda each: -len(_numbers(each)))


def _is_rank(column: Candidate) -> bool:
    if not (numbers := set(_numbers(column))):
        return False
    return bool(column.words & _RANK_WORDS) or (
        column.words <= _PRIORITY_WORDS and numbers == set(range(1, len(numbers) + 1))
    )


def _categories(pool: list[Candidate]) -> list[Candidate]:
    found = [each for each in pool if each.is_text and 1 < each.distinct <= MOST_CATEGORIES]
    return sorted(found, key=lambda each: (not _has_an_order(each), not each.words & _CATEGORY_WORDS))


def _has_an_order(column: Candidate) -> bool:
    if not column.words & _CATEGORY_WORDS or column.distinct > _MOST_PROPOSED_CATEGORIES:
        return False
    labels = _labels(column)
    is_known = 3 * sum(bool(known_points(label)) for label in labels) >= 2 * len(labels)
    return is_known or (bool(column.words & _PRIORITY_WORDS) and are_ordinal(labels))


def _labels(column: Candidate) -> list[str]:
    """The commonest, each in its commonest spelling."""
    spellings: dict[str, str] = {}
    for label, _ in Counter(map(text_of, column.cells)).most_common(MOST_CATEGORIES):
        spellings.setdefault(" ".join(label.casefold().split()), label)
    return list(spellings.values())


def _numbers(column: Candidate) -> list[float]:
    return [number for number in numbers_in(list(map(text_of, column.cells))) if number is not None]
