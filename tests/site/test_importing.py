import threading
import uuid
from dataclasses import replace
from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils import timezone

from examples.every_rule import every_rule
from optimizer.analysis import practical
from portfolios.models import Portfolio, RememberedMapping, Upload
from portfolios.services import storage
from portfolios.services.importing import background, work
from portfolios.services.roles import Role
from portfolios.spreadsheets import read_plan, write_csv, write_xlsx
from tests.spreadsheets.files import TINY, as_xlsx

SCORED = "Name,Points,Cost\nPump,3,1200\nGate,5,600\n"
BAD = "ID,Risk,2027,Dep. Id\n1,1,12,\n2,=1+1,12,\n3,1,12,2\n"


@pytest.fixture
def send(client):
    """Call with a file's content to get the address of its preview."""

    def post(content, to=None, name="plan.csv", **fields):
        file = SimpleUploadedFile(name, content.encode() if isinstance(content, str) else content)
        return client.post(reverse("reimport", args=[to.pk]) if to else reverse("import"), {"file": file, **fields}).url

    return post


@pytest.fixture
def act(client):
    """Call to submit the preview's form as a browser would, with some fields changed."""

    def post(url, action, **changes):
        form = client.get(url).context["form"]
        shown = {field.name: "" if field.value() is None else field.value() for field in form}
        return client.post(url, shown | changes | {"action": action}, follow=True)

    return post


@pytest.fixture
def heavy(monkeypatch):
    monkeypatch.setattr("portfolios.services.importing.uploads.is_light", lambda content: False)


def stored():
    return storage.load(Portfolio.objects.first())


def test_a_standard_file_needs_one_click(client, send, act, tiny, analyst):
    url = send(TINY.read_bytes(), name="base_plan.csv")
    preview = client.get(url).context["plan"]
    assert preview["totals"] == [["2027", [11400050, 9500000, 20900050]], ["2028", [10000000, 4000000, 14000000]]]
    assert not Portfolio.objects.exists()
    portfolio = act(url, "store").context["portfolio"]
    assert (portfolio.name, portfolio.file_name, portfolio.created_by) == ("base plan", "base_plan.csv", analyst)
    assert stored() == practical(replace(tiny, budgets={}))
    assert bytes(Upload.objects.get().content) == b""


def test_every_rule_reaches_the_database(send, act):
    act(send(write_xlsx(every_rule())), "store")
    assert stored() == every_rule()


def test_sending_twice_has_one_effect(client, send):
    token = uuid.uuid4()
    url = send(TINY.read_bytes(), token=token)
    assert send(TINY.read_bytes(), token=token) == url != send(SCORED, token=token)
    answers = [client.post(url, {"attempt": 1, "action": "store"}, follow=True) for _ in range(2)]
    assert {answer.context["portfolio"] for answer in answers} == {Portfolio.objects.get()}


def test_questions_are_answered_and_the_answers_remembered(client, send, act):
    url = send(SCORED)
    assert len(client.get(url).context["questions"]) == 1
    assert "Nothing was stored" in act(url, "store").text
    act(url, "read", score_kind="benefit", duration=6, decimal=",")
    act(url, "store")
    assert [(project.risk, project.duration) for project in stored().projects] == [(3, 6), (5, 6)]
    assert RememberedMapping.objects.get().options == {
        "score_answer": {"kind": "benefit", "columns": ["Points"]},
        "duration": 6,
    }

    url = send(SCORED + "Valve,1,60\n")
    assert client.get(url).context["plan"]["count"] == 3
    assert len(act(url, "guess").context["questions"]) == 1


def test_a_newer_file_keeps_the_criteria_and_the_fiscal_year(send, act):
    act(url := send("ID,Category,2028\n1,Growth,5\n2,Safety,7\n"), "read", score_points_1=9, year_starts=7)
    old = act(url, "store").context["portfolio"]
    act(send("ID,Category,Note,2028\n1,Safety,x,5\n3,Growth,y,7\n", to=old), "store")
    assert [project.risk for project in stored().projects] == [5, 9]
    assert (stored().first_year, stored().year_starts, stored().step) == (2027, 7, 12)


def test_a_list_takes_its_budget_from_one_field(send, act):
    act(url := send(SCORED), "", answer="0.0")
    act(url, "read", budget="2k a year for 3 years")
    act(url, "store")
    assert (stored().budgets, stored().projects[0].duration) == ({"TOTAL": (200_000,) * 3}, 12)


def test_a_change_is_shown_before_it_is_stored(send, act):
    page = act(send(TINY.read_bytes()), "store", column_risk="equal")
    assert {project["risk"] for project in page.context["plan"]["projects"]} == {1}
    assert not Portfolio.objects.exists()


def test_another_sheet_header_row_and_series(send, act):
    south = [
        ["ID", "Risk", 2027],
        ["Name", "Risk", "Qty 2027", "Qty 2028", "Cost 2027", "Cost 2028"],
        ["a", 1, 1, 1, 5, 7],
    ]
    url = send(
        as_xlsx(North=[["ID", "Class", "Area", "Risk", 2027, 2028, 2029, 2030], [1, "a", "b", 1, 12]], South=south)
    )
    assert act(url, "read", sheet="South").context["unsettled"] == ["periods"]
    assert act(url, "read", periods="Cost 2027 to Cost 2028").context["plan"]["cost"] == 1200
    assert act(url, "read", header_row=1).context["layout"]["periods"] == "2027"


def test_errors_are_listed_downloaded_and_skipped_only_on_request(client, send, act):
    url = send(BAD)
    assert [fault[1] for fault in client.get(url).context["faults"]] == ["B3", "D4"]
    assert ",B3,Risk,'=1+1,expected a number" in client.get(f"{url}errors.csv").text
    act(url, "store")
    assert not Portfolio.objects.exists()
    act(url, "skip")
    assert [project.number for project in stored().projects] == ["1"]


def test_a_stale_window_stores_nothing(client, send, act):
    url = send(TINY.read_bytes())
    act(url, "read", years=1)
    assert "another window" in client.post(url, {"attempt": 1, "action": "store"}, follow=True).text
    assert not Portfolio.objects.exists()


def test_what_is_no_spreadsheet_says_so(client, send):
    assert "not a spreadsheet" in client.get(send(b"%PDF-1.7")).text
    assert "empty" in client.post(reverse("import"), {"file": SimpleUploadedFile("a.csv", b"")}).text


def test_a_file_past_the_limit_is_not_kept(client, monkeypatch):
    monkeypatch.setattr("portfolios.forms.importing.MAX_BYTES", 5)
    page = client.post(reverse("import"), {"file": SimpleUploadedFile("a.csv", b"123456")})
    assert ("50 MB" in page.context["form"].errors["file"][0], Upload.objects.count()) == (True, 0)


def test_user_text_stays_text(client, send):
    hostile = "<script>x</script>"
    page = client.get(send(f"ID,Description,Risk,2027,{hostile}\n1,{hostile},1,12,{hostile}\n2,a,{hostile},1,\n"))
    assert hostile not in page.text
    assert page.text.count("&lt;script&gt;") > 4


def test_only_its_owner_sees_an_upload(client, send, make_user):
    url = send(BAD)
    client.force_login(make_user(Role.ADMIN))
    assert {client.get(url + page).status_code for page in ("", "progress/", "errors.csv", "changes.csv")} == {404}
    client.post(f"{url}discard/")
    assert Upload.objects.exists()
    client.force_login(make_user(Role.VIEWER))
    assert client.get(reverse("import")).status_code == 403


def test_uploads_go_when_discarded_or_after_a_day(client, send):
    client.post(f"{send(BAD)}discard/")
    send(SCORED, name="old.csv")
    assert "old.csv" in client.get(reverse("import")).text
    Upload.objects.update(updated_at=timezone.now() - timedelta(days=2))
    send(BAD, name="new.csv")
    assert Upload.objects.get().file_name == "new.csv"


def test_the_preview_takes_a_few_queries(client, send, django_assert_max_num_queries):
    url = send(TINY.read_bytes())
    with django_assert_max_num_queries(4):
        client.get(url)


def test_a_newer_file_is_compared_and_keeps_budgets_and_settings(client, send, act, store, tiny):
    old = store(replace(tiny, carry_over=True))
    first, *middle, _ = tiny.projects
    newer = replace(tiny, projects=[replace(first, risk=1), *middle, replace(first, number="7")])
    url = send(write_csv(newer), to=old)
    page = client.get(url)
    assert page.context["changes"] == {"added": 1, "removed": 1, "changed": 1, "same": 4}
    assert [row[:2] for row in page.context["page"]] == [["6", "Removed"], ["7", "Added"], ["1", "Controlled risk"]]
    assert "1,Controlled risk,21.6,1" in client.get(f"{url}changes.csv").text
    new = act(url, "store").context["portfolio"]
    assert (new.source, new.origin, storage.load(new)) == (old, "reimported", replace(newer, carry_over=True))
    assert storage.load(old).projects == tiny.projects


def test_next_years_file_is_compared_by_date(client, send, store):
    old = store(read("ID,Risk,2027-01,2028-01\n1,1,,5\n2,1,5,\n", budgets={"CAPEX": [1, 1]}))
    page = client.get(send("ID,Risk,2028-01,2029-01\n1,1,5,\n2,1,5,\n", to=old))
    assert [row for row in page.context["page"] if row[0]] == [["2", "Start", "Jan 2027", "Jan 2028"]]
    assert "budgets do not cover" in page.text


def test_a_newer_file_without_years_takes_the_portfolios(client, send, act, store):
    old = store(read("ID,Risk,2040,2041\n1,1,12,\n", budgets={"CAPEX": [1, 2]}))
    act(send("ID,Risk,Cost,Duration\n1,1,12,3\n", to=old), "store")
    assert (stored().first_year, stored().budgets) == (2040, {"CAPEX": (1, 2)})


def test_a_later_first_year_keeps_an_earliest_start(send, act, store):
    file = "ID,Risk,Cost,Duration,Lead time\n1,1,12,3,15\n"
    url = send(file, to=store(read(file, first_year=2027)))
    act(url, "read", first_year=2028)
    act(url, "store")
    assert stored().month_label(stored().projects[0].lead_time) == "Mar 2028"


def test_an_unchanged_lead_time_in_next_years_file_is_pointed_out(client, send, store):
    old = store(read("ID,Risk,Lead time,2027,2028\n1,1,15,,12\n"))
    page = client.get(send("ID,Risk,Lead time,2028,2029\n1,1,15,,12\n", to=old))
    assert "another earliest start for project 1. To keep a date, write it in the cell, such as 2028-03." in page.text


def test_messages_are_stored_as_codes_and_stored_words_still_show(client, send):
    url = send(BAD + "Total,,24,\n")
    upload, shown = Upload.objects.get(), client.get(url).context
    assert upload.faults[0][-1] == {"code": "cell.no_number", "arguments": {"mark": "."}}
    assert {"code": "reading.no_areas", "arguments": {}} in upload.preview["plan"]["warnings"]
    assert shown["plan"]["skipped"] == [["5", "total", "Total"]]

    in_words = {"warnings": ["An old warning."], "skipped": [[5, "an old kind", "Total"]], "budgets": "OLD"}
    preview = upload.preview | {"plan": upload.preview["plan"] | in_words}
    Upload.objects.update(preview=preview, faults=[["", "B3", "Risk", "x", "an old cause"]])
    page = client.get(url).text
    assert all(text in page for text in ("An old warning.", "an old kind", "budgets for OLD", "An old cause"))


def read(text, **changes):
    return replace(read_plan(text.encode()).problem, **changes)


def wait_for_background():
    for thread in threading.enumerate():
        if thread.name.startswith("upload "):
            thread.join(60)


def test_a_large_file_is_read_and_stored_by_another_process(transactional_db, heavy, client, send, act, tiny):
    url = send(TINY.read_bytes())
    assert "Reading the file" in client.get(url).text
    assert client.get(f"{url}progress/").json()["busy"]
    wait_for_background()
    assert "Storing the portfolio" in act(url, "store").text
    wait_for_background()
    assert client.get(url).url == Portfolio.objects.get().get_absolute_url()
    assert stored().projects == tiny.projects


def test_a_process_that_dies_is_reported_and_can_be_tried_again(
    transactional_db, heavy, client, send, act, monkeypatch
):
    with monkeypatch.context() as broken:
        broken.setenv("PYTHONHASHSEED", "not a number")  # Python refuses to start
        url = send(TINY.read_bytes())
        wait_for_background()
    assert "interrupted" in client.get(url).text
    act(url, "retry")
    wait_for_background()
    assert client.get(url).context["plan"]["count"] == 6


def test_waiting_work_is_limited_times_out_and_can_be_cancelled(heavy, client, send, monkeypatch):
    monkeypatch.setattr(background, "start", lambda *_: None)
    first, second = send(BAD), send(TINY.read_bytes())
    assert "Wait for one" in client.post(reverse("import"), {"file": SimpleUploadedFile("c.csv", b"a")}).text
    client.post(f"{first}discard/")
    upload = Upload.objects.get()
    Upload.objects.update(updated_at=timezone.now() - timedelta(minutes=5))
    assert "interrupted" in client.get(second).text

    Upload.objects.update(state="storing")
    monkeypatch.setattr(work, "_completed", lambda upload, old, reading: Upload.objects.all().delete() and reading)
    work.carry_out(upload.pk, upload.attempt)
    assert not Portfolio.objects.exists()


def test_an_empty_file_is_called_that(client):
    page = client.post(reverse("import"), {"file": SimpleUploadedFile("plan.csv", b"")}).text
    assert ("The file is empty." in page, "Nothing was saved" in page) == (True, False)


def test_the_end_date_is_shown_and_can_be_undone(client, send, act):
    url = send("Risk,Cost,Start date,End date\n1,600,2031-03,2031-08\n")
    assert client.get(url).context["form"].initial["column_finish"] == "=End date"
    assert act(url, "read", column_finish="", duration=2).context["plan"]["projects"][0]["duration"] == 2


def test_money_rules_survive_a_newer_file(send, act):
    old = act(send(write_xlsx(every_rule())), "store").context["portfolio"]
    for content in write_xlsx(every_rule()), write_csv(every_rule()):
        act(send(content, to=old), "store")
        assert (stored(), Portfolio.objects.first() != old) == (every_rule(), True)


@pytest.mark.parametrize(
    ("cell", "typed", "cause"),
    [(b"Grant 60%; Bond 40%", b"Grant 60%; Bond", "need fixed shares"), (b"target,2.5", b"target,long", "of numbers")],
)
def test_a_newer_file_that_clashes_with_the_budgets_is_refused(send, act, cell, typed, cause):
    old = act(send(write_xlsx(every_rule())), "store").context["portfolio"]
    assert cause in act(send(write_csv(every_rule()).replace(cell, typed), to=old), "store").text
    assert Portfolio.objects.get() == old


def test_negative_scores_need_the_answer_that_they_are_net_present_values(send, act):
    url = send("ID,Points,2027\n1,-5,12\n2,9,12\n")
    act(url, "read", score_kind="npv")
    act(url, "store")
    assert (stored().score, stored().risks.tolist()) == ("npv", [-5, 9])


def test_a_csv_export_is_known_to_have_lost_its_settings(client, send, tiny):
    plain, book = (client.get(send(write(tiny))).text for write in (write_csv, write_xlsx))
    assert "This export has no settings" in plain
    assert "This export has no settings" not in book
