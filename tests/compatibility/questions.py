"""What the next release will be asked. A frozen folder keeps its own questions, so this list may change.

A question names a function of `answers`, and gives its arguments. All the plans are synthetic.
"""

TINY = "tiny.csv --budgets tiny.budgets.csv"
EVERY_RULE = "every-rule.xlsx"
CARRY_OVER = "carry-over.csv --budgets carry-over.budgets.csv --carry-over"
AREAS = "areas.csv --budgets areas.budgets.csv"
RECOVERIES = "recoveries.csv --budgets recoveries.budgets.csv"
DEPENDENCIES = "dependencies.csv --budgets dependencies.budgets.csv"
GROUPS = "groups.csv --budgets groups.budgets.csv"
YEARLY = "yearly.csv"
NO_SCHEDULE = (
    "no-schedule.csv --column risk=Points --column 'cost=Project Cost' --duration 6 --budgets no-schedule.budgets.csv"
)
EUROPEAN = "european.csv"
OVERSPENT = "overspent.csv --budgets overspent.budgets.csv"
LARGE = "large.csv --budgets large.budgets.csv"

SMALL = [
    TINY,
    EVERY_RULE,
    CARRY_OVER,
    AREAS,
    RECOVERIES,
    DEPENDENCIES,
    GROUPS,
    YEARLY,
    NO_SCHEDULE,
    EUROPEAN,
    OVERSPENT,
]

OTHER_READINGS = [
    "tiny.csv",
    "tiny.csv --first-year 2028",
    "tiny.csv --years 3 --column area=",
    "every-rule.xlsx --sheet Projects --no-carry-over --benefit-years 5 --resource Crane=1 --freeze-before 2027-04",
    "european.csv --encoding cp1252 --decimal ,",
    "yearly.csv --header-row 2",
    "no-schedule.csv --equal-risk --duration 12 --first-year 2030 --years 2",
    "bad-rows.csv --skip-bad-rows",
]
WHAT_IFS = [
    "tiny.csv",
    f"{TINY} --budget-percent 80",
    f"{TINY} --reserve 10",
    f"{TINY} --budget-percent 133.3 --reserve 7.5",
    f"{TINY} --benefit-years 10",
    f"{TINY} --freeze-before 2027-07",
    CARRY_OVER.replace("--carry-over", "--no-carry-over"),
    f"{GROUPS} --resource Crane=2",
    f"{YEARLY} --keep-long",
    f"{YEARLY} --benefit-years 3 --budget-percent 90",
]
REFUSED = [
    "check missing.csv",
    "check bad-rows.csv",
    "check cycle.csv",
    "check no-schedule.csv",
    "check tiny.csv --column risk=Nothing",
    "check every-rule.xlsx --sheet Nothing",
    "optimize no-schedule.csv --equal-risk --duration 6 --first-year 2027",
    "optimize tiny.csv --years 3",
    "optimize tiny.csv --method other",
    "optimize tiny.csv --method kcrgh --k 0",
    "optimize tiny.csv --method kcrgh --calm",
    "optimize tiny.csv --out plan.pdf",
    "frontier tiny.csv --percents much",
]
PROVE = "--gap 0 --time-limit 120"
DRAWS = [{"k": 1}, {}, {"k": 3, "seed": 7}, {"k": 40, "seed": 2012}]

COMMAND_LINES = [
    *(f"check {plan}" for plan in [*SMALL, LARGE, *OTHER_READINGS]),
    *(f"optimize {plan} {PROVE}" for plan in [*SMALL, *WHAT_IFS]),
    *(f"optimize {plan} {PROVE} --calm {share}" for plan in (TINY, DEPENDENCIES) for share in (0, 0.2)),
    *(f"optimize {plan} --method kcrgh" for plan in [*SMALL, LARGE, *WHAT_IFS]),
    *(f"optimize {plan} --method kcrgh --k 20 --seed 3" for plan in [*SMALL, LARGE]),
    *(f"optimize {plan} {PROVE} {asked}" for plan in (TINY, AREAS) for asked in ("--practical", "--cut 10")),
    "frontier tiny.csv --time-limit 60",
    *(f"frontier {plan} --percents 85,100,120 --time-limit 60" for plan in (AREAS, CARRY_OVER, EUROPEAN)),
    *REFUSED,
]

ONE = {"number": "1", "risk": 2, "costs": [100, 200]}
TWO = {"number": "2", "risk": 1, "costs": [50]}
BAD_PROBLEMS = [
    {"projects": [ONE, ONE]},
    {"projects": [ONE | {"depends_on": [{"number": "9"}]}]},
    {"projects": [ONE | {"depends_on": [{"number": "2"}]}, TWO | {"depends_on": [{"number": "1"}]}]},
    {"projects": [ONE | {"risk": -1}]},
    {"projects": [ONE | {"start": 0, "override": "maybe", "blocked_months": [13]}]},
    {"projects": [ONE], "years": 31},
    {"projects": [ONE], "budgets": {"CAPEX": [100]}},
    {"projects": [ONE, ONE], "budgets": {"CAPEX": [-1, 0]}, "benefit_years": -1},
]

QUESTIONS = [
    *(["command", line] for line in COMMAND_LINES),
    *(["options", name] for name in ("check", "optimize", "frontier", "import", "serve", "backup", "restore")),
    ["exports"],
    *(["signature", name] for name in ("Project", "Dependency", "Problem", "Settings", "evaluate", "solve")),
    *(["problem", plan] for plan in SMALL),
    # All at once, late and apart, and nothing: between them, these break every rule.
    *(["evaluation", plan, starts] for plan in (EVERY_RULE, GROUPS) for starts in ([1], [24, 23], [None])),
    ["evaluation", RECOVERIES, [1]],
    ["evaluation", f"{TINY} --freeze-before 2027-07", [2]],
    *(["result", plan, {"gap": 0, "time_limit": 120}] for plan in SMALL),
    *(["result", plan, {"method": "kcrgh"} | draw] for plan in (EVERY_RULE, OVERSPENT, LARGE) for draw in DRAWS),
    *(["refusal", {"first_year": 2027, "years": 2} | fields] for fields in BAD_PROBLEMS),
]
