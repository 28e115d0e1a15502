"""Writes two synthetic plans that between them show each rule once. Run `python -m examples.every_rule`.

Net present values and a choice of funds cannot stand beside risks and carry-over, so they have their own plan.
"""

from pathlib import Path
from typing import Any

from optimizer import Dependency, Problem, Project, Share
from optimizer.model import Budgets
from portfolios.spreadsheets import write_xlsx

WORKBOOK = Path(__file__).with_name("every-rule.xlsx")
NPV_WORKBOOK = WORKBOOK.with_name("net-present-value.xlsx")
THOUSAND = 100_000  # cents


def _project(
    number: int, description: str, risk: float, start: int, costs: list[int], shows: str, **rules: Any
) -> Project:
    return Project(
        number=str(number),
        area=rules.pop("area", "Upper dam"),
        description=description,
        risk=risk,
        start=start,
        costs=tuple(THOUSAND * cost for cost in costs),
        may_be_negative=risk < 0,
        extra={"Shows": shows, **rules.pop("extra", {})},
        **rules,
    )


def _in_cents(budgets: Budgets) -> Budgets:
    return {name: [amount and THOUSAND * amount for amount in row] for name, row in budgets.items()}


def every_rule() -> Problem:
    lower: dict[str, Any] = {"area": "Lower dam"}
    upkeep: dict[str, Any] = {"classification": "OPEX"}
    projects = [
        _project(1, "Renew operating licence", 6, 2, [30], "Mandatory: stays in February", mandatory=True, **upkeep),
        _project(2, "Build access road", 1, 4, [20, 20, 20], "Needed by 4"),
        _project(3, "Pour transformer pad", 1, 7, [15, 15], "Lead time: May or later", lead_time=5),
        _project(
            4, "Replace transformer", 40, 14, [60, 90, 30], "Two predecessors, each with its own lag",
            depends_on=(Dependency("2", 0), Dependency("3", 1)),
        ),
        _project(5, "Fit fish screens", 2, 15, [25, 25], "Deadline: required by June 2028", deadline=18, **lower),
        _project(6, "Repair governor", 10, 10, [20], "Exclusive: 6 or 7", exclusive_group="Governor", **upkeep),
        _project(
            7, "Replace governor", 25, 10, [40, 40], "Exclusive: 6 or 7", exclusive_group="Governor", selected=False
        ),
        _project(8, "Rewind stator", 18, 20, [50, 50], "Together with 9", together_group="Outage", **lower),
        _project(9, "Inspect penstock", 7, 20, [15], "Together with 8", together_group="Outage", **lower, **upkeep),
        _project(
            10, "Install piezometers", 5, 25, [18], "Synergy: 12 more once 11 is done too",
            synergy_group="Monitoring", synergy_risk=12,
        ),
        _project(11, "Install telemetry", 3, 28, [22], "Synergy with 10", synergy_group="Monitoring"),
        _project(12, "Overhaul gate 1", 14, 26, [12, 12], "The crane takes two", resources=("Crane",), **upkeep),
        _project(13, "Overhaul gate 2", 13, 28, [12, 12], "The crane takes two", resources=("Crane",), **upkeep),
        _project(14, "Overhaul gate 3", 12, 30, [12, 12], "The crane takes two", resources=("Crane",), **upkeep),
        _project(15, "Reline spillway", 30, 30, [40, 40, 40], "Blocked months", blocked_months=(12, 1, 2), **lower),
        _project(16, "Repaint powerhouse", 1, 33, [10], "Override: pinned", override="pinned", **upkeep),
        _project(17, "Upgrade visitor centre", 0, 34, [20], "Override: forced in", override="in"),
        _project(18, "Raise dam crest", 50, 1, [300], "Override: forced out", override="out", selected=False),
        _project(19, "Replace cabling", 9, 1, [2] * 36, "Ends with the horizon: counts through benefit years"),
        _project(20, "Seal foundation drains", 8, 22, [15, 15], "Risk growth: 15% a year", risk_growth=15),
        _project(
            21, "Build fish ladder", 16, 13, [15, 15], "Funding shares, and a limit on all years of the bond",
            funding_shares=(Share("Grant", 60), Share("Bond", 40)), **lower,
        ),
        _project(22, "Replace trash rack", 12, 16, [35, 35], "Has an alternative: 23"),
        _project(23, "Patch trash rack", 8, 16, [12], "Alternative to 22", alternative_to="22", selected=False),
        _project(24, "Line north canal", 2, 8, [10, 10], "Counts toward the target", extra={"Canal km": "3"}),
        _project(25, "Line south canal", 1, 27, [12, 12], "Counts toward the target", extra={"Canal km": "2.5"}),
        _project(26, "Resurface crest road", 4, 5, [20], "A cap on a column of your own", extra={"Ward": "12"}),
    ]  # fmt: skip
    budgets: Budgets = {
        "CAPEX": (380, 380, 260),
        "OPEX": (120, 40, 40),
        "TOTAL": (460, 410, 300),
        "Area: Lower dam": (150, 210, 150),
        "Ward: 12": (25, 0, 0),
        "Fund: Grant": (0, 25, 0),
        "Fund: Bond": (None, None, None),
        "Min: OPEX": (30, 10, 10),
    }
    return Problem(
        projects=projects,
        first_year=2027,
        years=3,
        budgets={**_in_cents(budgets), "Target: Canal km": (None, 300, 550)},  # hundredths
        all_years={"Fund: Bond": 16 * THOUSAND},
        inflation=2,
        discount=4,
        carry_over=True,
        benefit_years=2,
        resource_limits={"Crane": 2},
    )


def net_present_values() -> Problem:
    bond: dict[str, Any] = {"funding_shares": (Share("Bond"),)}
    choice: dict[str, Any] = {"funding_shares": (Share("Grant", 60), Share("Bond"))}
    projects = [
        _project(1, "Extend grid connection", -40_000, 1, [20, 20], "Loses money, but 2 needs it", **bond),
        _project(
            2, "Build solar canopy", 150_000, 13, [50, 50], "A choice of funds: the grant pays up to 60%",
            depends_on=(Dependency("1"),), **choice,
        ),
        _project(3, "Uprate turbine", 90_000, 25, [40, 40], "Worth more the sooner it starts", **choice),
        _project(4, "Open gift shop", -5_000, 6, [30], "Loses money, and nothing needs it", **bond),
    ]  # fmt: skip
    budgets = _in_cents({"Fund: Grant": (60, 50, 0), "Fund: Bond": (80, 50, 80)})
    return Problem(projects=projects, first_year=2027, years=3, budgets=budgets, score="npv", discount=8)


if __name__ == "__main__":
    note = "A synthetic plan. The Shows column of the Projects sheet says which rule each row demonstrates."
    WORKBOOK.write_bytes(write_xlsx(every_rule(), title="Every rule, once", notes=[note]))
    NPV_WORKBOOK.write_bytes(write_xlsx(net_present_values(), title="Net present values", notes=[note]))
