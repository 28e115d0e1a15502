"""What `pps optimize` prints for a person: the money, then the concerns, then the value and its proof."""

from optimizer.analysis import CHANGE_NAMES, Account, GroupAccount, Worth, YearAccount, account, floor_rows
from optimizer.messages import words
from optimizer.methods import gap_in_words, stop_in_words
from pps_site.cli import money, output
from pps_site.cli.outcome import Outcome
from pps_site.cli.pricing import EVERY_ROW, Price
from pps_site.cli.remedies import say_concerns

_MOST_GROUPS, _MOST_LEFT_OUT = 8, 5


def summarize(outcome: Outcome, group_by: str, prices: list[Price]) -> None:
    plan = outcome.plan
    found = account(outcome.planned, plan.source)
    output.say(" ".join(map(str, found.verdict())), bold=True)
    judged = outcome.result.evaluation
    for shortfall in judged.shortfalls:
        output.say(shortfall.message, bold=True)
    output.say(f"Budgets: {plan.planned_origin}.")
    output.print_spend(outcome.planned, found.source)
    money.print_funds(judged)
    money.print_floors(judged)
    if floor_rows(plan.problem) and not prices:
        output.say(f"--price ROW, or --price {EVERY_ROW}, solves again to say what one of them costs in value.")
    if found.changes and plan.problem.years > 1:
        rows = ([year.label, *_changed(found, year)] for year in found.by_year())
        output.print_table(["By year of start", *_changed_titles(found)], rows)
    if group_by:
        _print_groups(found, group_by)
    output.print_changes("Largest changes", outcome.planned, found.changes)
    _print_left_out(outcome, found)
    cut = 100 - plan.percent
    only_cuts = f"--cut {cut:g} in place of --budget-percent" if cut > 0 else "--cut 0"
    say_concerns(plan, outcome.concerns, only_cuts=only_cuts)
    output.say()
    _say_value(outcome, found)
    _say_proof(outcome)
    if prices:
        output.say()
    for price in prices:
        output.say(str(price))


def _changed_titles(found: Account) -> list[str]:
    return ["Change in spend", *(str(CHANGE_NAMES[kind]()) for kind in found.kinds)]


def _changed(found: Account, part: YearAccount | GroupAccount) -> list[str]:
    more = part.spend - (part.source_spend or 0)
    tallies = (output.tally(found.plan, part.changes[kind]) for kind in found.kinds)
    return [f"{'+' * (more > 0)}{found.plan.amount(more).short}" if more else "", *tallies]


def _print_groups(found: Account, column: str) -> None:
    def figures(group: GroupAccount) -> list[str]:
        if found.source:
            return [found.plan.amount(group.spend).short, *_changed(found, group)]
        return [output.tally(found.plan, group.funded), output.tally(found.plan, group.unfunded)]

    groups, more = words.shortlist(found.by_group(column), _MOST_GROUPS)
    titles = ["Spend", *_changed_titles(found)] if found.source else ["Funded", "Unfunded"]
    output.print_table([f"By {column}", *titles], ([output.clipped(str(g.name)), *figures(g)] for g in groups))
    if more:
        output.say(f"And {more:,} more.")


def _print_left_out(outcome: Outcome, found: Account) -> None:
    problem, worth, rows = outcome.planned, Worth(outcome.planned), []
    for index in found.next_in_line[:_MOST_LEFT_OUT]:
        project = problem.projects[index]
        cost = problem.amount(project.total_cost).short
        rows.append([output.name(project), output.score(worth.listed(project)), cost, outcome.reasons[index]])
    if rows:
        header = [str(worth.left_out_name), str(worth.listed_name), "Cost", "Why"]
        output.print_table(header, rows, text_columns=(0, 3))
        output.say("--why NUMBER says what funding one of them would displace.")


def _say_value(outcome: Outcome, found: Account) -> None:
    value, *comparisons = Worth(outcome.plan.problem).verdict(
        outcome.result.value,
        source=found.source,
        baselines=outcome.baselines,
        method=outcome.result.method,
        is_calm=outcome.is_calm,
    )
    output.say(str(value), bold=True)
    for comparison in comparisons:
        output.say(str(comparison))


def _say_proof(outcome: Outcome) -> None:
    result, calm = outcome.result, outcome.settings.calm
    gap = gap_in_words(result.value, result.bound)
    is_proven = gap == gap_in_words(result.value, result.value)
    allowance = f" It may give up {words.percent(calm)} to change fewer projects." if calm and not is_proven else ""
    output.say(f"This plan is {gap}.{allowance}")
    output.say_assumptions(outcome.assumptions)
    took = f"It took {result.seconds:.1f} s."
    output.say(took if is_proven else f"{stop_in_words(result.stopped_by, result.method)} {took}")
    if outcome.is_calm and result.stopped_by == "time":
        longer = 3 * outcome.settings.time_limit
        output.say(f"With more time, fewer projects may have to change: --time-limit {longer:g}", bold=True)
