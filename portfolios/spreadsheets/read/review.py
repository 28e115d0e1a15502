"""What a planner would want to hear about a plan that has just been read."""

from optimizer import Problem, evaluate
from optimizer.evaluation import conflicts, notices, too_long, too_long_notice
from optimizer.messages import Template, Text

_BREACH = Template("review.breach", "As the file stands: {breach}")


def review(problem: Problem) -> list[Text]:
    """Rules that contradict each other, rules that the file's own schedule breaks, and what may surprise."""
    contradictions = conflicts(problem)
    explained = {(conflict.rule, conflict.projects) for conflict in contradictions}
    breaches = [breach for breach in evaluate(problem).breaches if (breach.rule, breach.projects) not in explained]
    found: list[Text] = [conflict.statement for conflict in contradictions]
    found += [_BREACH(breach=breach.statement) for breach in breaches]
    if numbers := too_long(problem):
        found.append(too_long_notice(problem, numbers))
    return [*found, *notices(problem)]
