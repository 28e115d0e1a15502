from optimizer import Problem, Project
from optimizer.analysis import rank_changes


def with_scores(*scores):
    return Problem(projects=[Project(number=str(n), risk=score) for n, score in enumerate(scores)], first_year=2027)


def test_a_tie_that_splits_is_no_move_but_passing_another_is():
    changes = rank_changes(with_scores(9, 5, 5, 2, 1), with_scores(9, 5, 6, 1, 2))
    assert [(one.project.number, str(one.before), str(one.after), one.is_clear) for one in changes] == [
        ("0", "1", "1", False),
        ("2", "2–3", "2", False),
        ("1", "2–3", "3", False),
        ("4", "5", "4", True),
        ("3", "4", "5", True),
    ]
