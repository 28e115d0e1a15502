"""The three things that a planner optimizes for, and which of them a plan allows."""

from django.db.models import TextChoices
from django.utils.translation import gettext_lazy as _

from optimizer import Problem, Project, evaluate
from optimizer.analysis import has_schedule, looks_yearly, practical, total_budget, with_cut


class Purpose(TextChoices):
    CUT = "cut", _("Fit a smaller budget")
    MORE = "more", _("Get more from this money")
    LIST = "list", _("Choose from a list")


EXPLANATIONS = {
    Purpose.CUT: _("Delay or drop as little as possible. Nothing starts earlier, and nothing is added."),
    Purpose.MORE: _("Rearrange the plan, so that the work that matters most comes first."),
    Purpose.LIST: _("Give a budget, and see which projects it funds and when."),
}


def offered(problem: Problem) -> list[Purpose]:
    """Only a schedule can be cut or bettered, and only candidates can be chosen from."""
    if not has_schedule(problem):
        return [Purpose.LIST if problem.projects else Purpose.MORE]
    starts = zip(problem.projects, problem.schedule, strict=True)
    has_candidates = problem.from_ranks or any(
        start is None and p.total_cost > 0 and not _has_ways(problem, p) for p, start in starts
    )
    return [*[Purpose.CUT] * (evaluate(problem).spend > 0), Purpose.MORE, *[Purpose.LIST] * has_candidates]


def _has_ways(problem: Problem, project: Project) -> bool:
    """Whether it is one of several ways to do something, of which the plan has chosen one."""
    family = problem.family_of.get(project.alternative_to or project.number, ())
    return any(problem.schedule[way] for way in family)


def suited(problem: Problem) -> Purpose:
    choices = offered(problem)
    if len(choices) == 1:
        return choices[0]
    if problem.from_ranks:
        return Purpose.LIST
    # Under the paper's model a schedule is only a starting point, however much it overspends.
    budget = total_budget(problem) if problem.forbids_spill else None
    is_over = budget is not None and evaluate(problem).spend > budget
    return Purpose.CUT if (is_over or only_a_cut_is_left(problem)) and Purpose.CUT in choices else Purpose.MORE


def only_a_cut_is_left(problem: Problem) -> bool:
    """A programme by priority that funds everything, and has no budget but what it spends.

    The same money can buy nothing more there: optimizing would shuffle much of the work for a slight gain.
    """
    return problem.score == "priority" and not problem.budgets and offered(problem) == [Purpose.CUT, Purpose.MORE]


def cut_by(problem: Problem, percent: float) -> Problem:
    """The paper's model would drop whatever ends late, cut or no cut, so it gives way to the practical settings."""
    if not problem.forbids_spill:
        problem = practical(problem, is_yearly=looks_yearly(problem))
    return with_cut(problem, percent)
