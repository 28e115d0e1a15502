"""Made `backup.zip` and `states.json.gz` beside it: synthetic histories, written by release 1.0's own services.

Run in a checkout of release 1.0, with an empty PPS_DATA_DIR and this folder in OUT:
`pps migrate && pps manage shell -c "exec(open('$OUT/record.py').read(), {})" && pps backup $OUT/backup.zip`.
"""

import gzip
import json
import os
import random
from dataclasses import replace
from pathlib import Path

from optimizer.serial import problem_to_data

from optimizer import Dependency, Problem, ProblemError, Project
from portfolios.services import editing, lifecycle, storage

pick, states = random.Random(1), {}


def fields(earlier):
    group = pick.choice(["", "Dam"])
    links = pick.sample(earlier, min(len(earlier), pick.randrange(3)))
    return {
        "classification": pick.choice(["CAPEX", "OPEX", "Next budget 2027"]),
        "area": pick.choice(["", "North", "São João: east"]),
        "description": pick.choice(["", "Pump; valve", "Two\nlines", "Notes\nStart: when dry\nSelected: maybe"]),
        "risk": pick.choice([0.0, 12.5, 1234567.891, 1e-05]),
        "costs": pick.choice([(), (100,), (5, 5, 5, 0, 0, -123456789), (250050, 250050)]),
        "start": pick.choice([None, 1, 12, 13, 40]),
        "selected": pick.random() < 0.7,
        "mandatory": pick.random() < 0.2,
        "lead_time": pick.choice([0, 1, 14]),
        "depends_on": tuple(Dependency(link.number, pick.choice([0, 3, -2])) for link in links),
        "override": pick.choice(["", "", "pinned", "in", "out"]),
        "deadline": pick.choice([None, None, 20, 0, -3]),
        "exclusive_group": pick.choice(["", "A"]),
        "together_group": pick.choice(["", "B"]),
        "synergy_group": group,
        "synergy_risk": 7.25 if group else 0.0,
        "resources": pick.choice([(), ("Crane",), ("Crane", "Divers")]),
        "blocked_months": pick.choice([(), (1,), (6, 7, 12)]),
        "extra": pick.choice([{}, {"Owner": "Works; roads"}, {"Owner": "Parks", "Note: long": "at 10: or so\nlater"}]),
    }


def settings(problem):
    years = pick.choice([2, 3])
    names = pick.sample(["CAPEX", "Total", "Area: North", "Next budget 2027"], pick.randrange(4))
    return replace(
        problem,
        first_year=pick.choice([2027, 2028]),
        years=years,
        budgets={name: [pick.choice([0, 123456]), *pick.choices([None, 99], k=years - 1)] for name in names},
        carry_over=pick.random() < 0.5,
        benefit_years=pick.choice([0, 10]),
        resource_limits=pick.choice([{}, {"Crane": 2, "Divers": 0}]),
        freeze_before=pick.choice([1, 14]),
    )


def edit(portfolio, turn):
    projects, at = storage.load(portfolio).projects, (None, portfolio, portfolio.version)
    index = pick.randrange(1, len(projects))
    one = projects[index]
    match pick.choice(["edit", "edit", "edit", "renumber", "add", "add", "delete", "settings", "rename"]):
        case "edit":
            editing.save_project(*at, replace(one, **fields(projects[:index])), one.number)
        case "renumber":
            editing.save_project(*at, replace(one, number=f"{one.number}; r", risk=float(turn)), one.number)
        case "add":
            editing.save_project(*at, Project(number=str(100 + turn), **fields(projects)), None)
        case "delete":
            editing.delete_projects(*at, [each.number for each in projects[index : index + 2]], release=True)
        case "settings":
            editing.edit(*at, settings, "Edited the budgets")
        case "rename":
            lifecycle.rename(*at, "Plain", f"Turn {turn}")


def note(portfolio):
    states[portfolio.changes.first().pk] = problem_to_data(storage.load(portfolio))


def start(name, *projects):
    note(portfolio := lifecycle.create(None, Problem(projects=projects, first_year=2027), name=name, origin="imported"))
    return portfolio


headers = {"Owner": "Works", "Note: long": "kept"}
plain = start("Plain", Project(number="1", extra=headers), *(Project(number=str(n)) for n in range(2, 12)))
for turn in range(90):
    try:
        edit(plain, turn)
    except ProblemError:
        continue
    note(plain)

unclear = start(
    "Unclear",
    *(Project(number=number) for number in ("A", "B", "A; B")),
    Project(number="links", depends_on=(Dependency("A; B"),)),
    Project(number="cells", extra={"Owner": "Works; Phone: 12"}),
    Project(number="score", risk=1 / 3),
    Project(number="lines", description="x\nControlled risk: 5\nSelected: no\nMandatory: no\nExclusive group: y"),
    Project(number="twice", exclusive_group="x\nTogether group: y", together_group="z"),
)
editing.delete_projects(None, unclear, unclear.version, ["links", "cells", "score", "lines", "twice"])
note(unclear)
Path(os.environ["OUT"], "states.json.gz").write_bytes(gzip.compress(json.dumps(states).encode(), mtime=0))
