"""The architecture page's recipe for a new rule, followed to the letter on a copy of the source."""

import json
import os
import re
import shutil
import subprocess
import sys
import textwrap

import pytest

from pps_site.paths import ASSETS

VISIT = """
import json
from django.contrib.auth.models import User
from django.core.management import call_command
from django.test import Client
from optimizer import Settings, evaluate, solve
from optimizer.evaluation import reasons
from portfolios.services import lifecycle
from portfolios.services import storage
from portfolios.spreadsheets import read_plan
from tests.site.forms import fields_of, submit

call_command("makemigrations", "portfolios", interactive=False, verbosity=0)
call_command("migrate", verbosity=0)

plan = read_plan(b"ID,Risk,Permit,2027-01,2027-02\\n1,1,yes,1,1\\n2,2,yes,1,1\\n3,3,yes,1,1\\n4,4,,1,1\\n").problem
schedules = [solve(plan, Settings(method=method, k=1)).schedule for method in ("best", "kcrgh")]
portfolio = lifecycle.create(None, plan, name="Plan", origin="imported")
client, home = Client(SERVER_NAME="localhost"), portfolio.get_absolute_url()
client.force_login(User.objects.create_superuser("admin"))
seen = {
    "breaches": [breach.message for breach in evaluate(plan).breaches],
    "schedules": schedules,
    "reason": str(reasons(plan, schedules[0])[0]),
    "form": fields_of(client.get(f"{home}project/edit/?number=1")),
    **{page: client.get(home + page).text for page in ("project/?number=1", "schedule/", "export.csv")},
}
submit(client, f"{home}project/edit/?number=4", needs_permit="on")
seen["stored"] = list(portfolio.projects.values_list("needs_permit", flat=True))
seen["history"] = portfolio.changes.first().differences
print(json.dumps(seen))
"""


@pytest.fixture(scope="module")
def seen(tmp_path_factory):
    copy = tmp_path_factory.mktemp("source")
    for folder in ("optimizer", "portfolios", "pps_site", "templates", "static"):
        shutil.copytree(ASSETS / folder, copy / folder)
    page = (ASSETS / "docs/architecture.md").read_text(encoding="utf-8")
    (model, declaration), (rule, source) = re.findall(r"```python\n# (optimizer/\S+)\n(.+?)```", page, re.S)
    above, extra, below = (copy / model).read_text(encoding="utf-8").partition("    extra: ")
    (copy / model).write_text(above + textwrap.indent(declaration, "    ") + extra + below, encoding="utf-8")
    (copy / rule).write_text(source, encoding="utf-8")

    inherited = ("DATABASE_URL", "REDIS_URL", "DJANGO_SETTINGS_MODULE")
    variables = {name: value for name, value in os.environ.items() if name not in inherited}
    variables |= {"PPS_DATA_DIR": str(copy / "data"), "PYTHONPATH": os.pathsep.join([str(copy), str(ASSETS)])}
    command = [sys.executable, "-m", "pps_site", "manage", "shell", "--command", VISIT]
    done = subprocess.run(command, cwd=copy, env=variables, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout.splitlines()[-1])


def test_the_rule_is_reported_kept_and_given_as_a_reason(seen):
    assert seen["breaches"] == ["Jan 2027 needs 2 permits too many: projects 1, 2 and 3."]
    assert seen["schedules"] == [[3, 2, 1, 1]] * 2
    assert seen["reason"] == "starting in Jan 2027 needs that month's permit"


def test_it_has_a_column(seen):
    header, *rows = (line.split(",") for line in seen["export.csv"].splitlines())
    assert [row[header.index("Permit")] for row in rows] == ["yes", "yes", "yes", ""]


def test_it_has_a_field_that_is_stored_and_recorded(seen):
    assert seen["form"]["needs_permit"] == ["on"]
    assert "<dt>Needs a permit</dt><dd>yes</dd>" in seen["project/?number=1"]
    assert (seen["stored"], seen["history"]) == ([True] * 4, [["4", "Needs a permit", "", "yes"]])


def test_it_has_a_mark_and_a_legend(seen):
    page = seen["schedule/"]
    plan = json.loads(re.search(r'<script id="plan" type="application/json">(.+?)</script>', page)[1])
    assert "needs_permit" in plan["markedRules"]
    assert [row[-1] for row in plan["projects"]][2:] == [{"needs_permit": True, "phrases": ["needs a permit"]}, {}]
    assert re.search(r'<li data-mark="needs_permit"><svg.*"M4 2h8v12H4z.*<span>Permit</span>', page)
