import re

import pytest
from playwright.sync_api import expect

from optimizer.synthetic.utility import synthetic_plan
from portfolios.models import Portfolio
from portfolios.services import storage
from portfolios.spreadsheets import write_csv
from portfolios.spreadsheets.formats import is_light

PORTFOLIO = re.compile(r"/portfolios/\d+/$")


def drop(page, content, name="plan.csv"):
    page.get_by_label("Drop a file here").set_input_files({"name": name, "mimeType": "text/csv", "buffer": content})


def finish(page, button="Import"):
    page.get_by_role("button", name=button, exact=True).click()
    expect(page).to_have_url(PORTFOLIO)
    return Portfolio.objects.first()


def test_guesses_are_corrected_in_place(page, assert_accessible):
    page.goto("/import/")
    assert_accessible(page)
    drop(
        page, "Lista 2027\nObra;Pontos;Custo\nBomba;3,5;1.200,50\nComporta;5;600\nTotal;8,5;1.800,50\n".encode("cp1252")
    )
    expect(page.get_by_text("one cost and no duration")).to_be_visible()
    assert_accessible(page)

    expect(page.get_by_label("In the column")).to_have_value("=Pontos")
    page.get_by_label("Or, in months").fill("6")
    page.keyboard.press("Tab")
    expect(page.locator("#verdict")).to_contain_text("2 projects costing 1,800.50")
    expect(page.get_by_label("First year")).to_be_focused()
    expect(page.get_by_label("Decimal mark")).to_have_value(",")
    expect(page.locator("#first-projects")).to_contain_text("3.50")
    assert_accessible(page)

    page.get_by_label("Name of the portfolio").fill("Obras")
    page.get_by_label("Years", exact=True).fill("3")
    page.keyboard.press("Tab")
    expect(page.get_by_label("Years", exact=True)).to_have_attribute("value", "3")  # as the server sent it back
    portfolio = finish(page)
    assert (portfolio.name, portfolio.years, portfolio.project_count) == ("Obras", 3, 2)


def test_a_long_table_with_categories(page, assert_accessible):
    page.goto("/import/")
    rows = ["1,Pump,<b>Growth,2027,Bond,60", "1,Pump,<b>Growth,2028,Grant,40", "2,Gate,Safety,2027,Bond,5"]
    drop(page, "\n".join(["Project ID,Title,Category,Year,Fund,Amount", *rows, rows[-1].replace("27", "28")]).encode())
    expect(page.locator("#verdict")).to_contain_text("What are those rows?")
    assert_accessible(page)
    page.get_by_role("button", name="One for each “Year” and “Fund” of a project 110 in all").click()
    page.get_by_label("<b>Growth").fill("9")
    page.keyboard.press("Tab")
    expect(page.get_by_label("<b>Growth")).to_have_attribute("value", "9")
    assert_accessible(page)
    assert [project.risk for project in storage.load(finish(page)).projects] == [9, 5]


def test_net_present_values_with_funds(page, assert_accessible):
    page.goto("/import/")
    drop(page, b"ID,Points,Funding split,Alternative to,2027\n1,9,Grant 60%; Bond,,60\n2,-5,bond,1,40\n")
    expect(page.locator("#faults")).to_contain_text("B3")
    page.get_by_label("What says how much").select_option("npv")
    expect(page.locator("#verdict")).to_contain_text("2 projects costing 100")
    assert_accessible(page)
    problem = storage.load(finish(page))
    assert (problem.score, problem.schedule) == ("npv", (1, None))
    assert problem.projects[1].funding_shares == (("Bond", 100),)


def test_several_criteria_go_on_to_their_weights(page):
    page.goto("/import/")
    drop(page, b"ID,Safety,Reach,2027\n1,5,10,60\n2,1,30,40\n")
    page.get_by_label("What says how much").select_option("criteria")
    for name in ("Safety", "Reach"):
        page.get_by_label(name, exact=True).check()
        expect(page.get_by_label(name, exact=True)).to_have_attribute("checked", "")
    page.get_by_role("button", name="Import", exact=True).click()
    expect(page).to_have_url(re.compile("/scoring/$"))
    assert [each.column for each in storage.load(Portfolio.objects.get()).criteria] == ["Safety", "Reach"]


def test_a_newer_file_with_errors(page, portfolio, samples, assert_accessible):
    page.goto(f"/portfolios/{portfolio.pk}/reimport/")
    drop(page, (samples / "tiny.csv").read_bytes().replace(b"21.6", b"#REF!").replace(b"Upgrade", b"Renew"))
    expect(page.locator("#faults")).to_contain_text("E2")
    expect(page.locator("#changes")).to_contain_text("Renew governor")
    assert_accessible(page)
    with page.expect_download() as download:
        page.locator("#faults").get_by_role("link").click()
    assert "#REF!" in download.value.path().read_text(encoding="utf-8")
    assert finish(page, "Skip 1 row and import").project_count == 5


def test_a_large_file_shows_progress_that_survives_a_reload(page):
    content = write_csv(synthetic_plan(projects=3000))
    assert not is_light(content)
    page.goto("/import/")
    drop(page, content)
    expect(page.get_by_role("progressbar", name="Progress")).to_be_visible()
    page.reload()
    expect(page.locator("#verdict")).to_contain_text("3,000 projects")
    assert finish(page).project_count == 3000


@pytest.mark.parametrize(
    ("name", "score", "answer", "verdict"),
    [
        ("toronto_2024.xlsx", "categories", "", "4,473 projects costing 49,845,657.74"),
        ("madrid_2025.csv", "none", "", "198 projects costing 2,006,124,642.23"),
        ("ny_srf_multiyear.csv", "priority", "12 months", "1,088 projects costing $10,208,622,180"),
        ("minnesota_srf_2023.xlsx", "priority", "12 months", "216 projects costing 932,517,425"),
        ("north_dakota_srf.xlsx", "rank", "12 months", "262 projects costing $532,142,000"),
        ("saint_paul_2004_2019.csv", "none", "One for each “YEAR”", "914 projects costing 1,067,190,519"),
    ],
)
def test_published_plans(public_data, page, name, score, answer, verdict):
    page.goto("/import/")
    drop(page, (public_data / "plans" / name).read_bytes(), name)
    expect(page.get_by_label("What says how much")).to_have_value(score)
    if answer:
        page.get_by_role("button", name=answer).click()
    expect(page.locator("#verdict")).to_contain_text(verdict)
    assert verdict.startswith(f"{finish(page).project_count:,} ")
