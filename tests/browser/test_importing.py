import re

import pytest
from playwright.sync_api import expect

from optimizer.synthetic.utility import synthetic_plan
from portfolios.models import Portfolio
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
    expect(page.get_by_text("No column gives the risk")).to_be_visible()
    assert_accessible(page)

    page.get_by_label("Risk", exact=True).select_option(label="Pontos")
    page.get_by_label("Or, in months").fill("6")
    page.keyboard.press("Tab")
    expect(page.locator("#verdict")).to_contain_text("2 projects costing 1,800.50")
    expect(page.get_by_label("Decimal mark")).to_be_focused()
    expect(page.get_by_label("Decimal mark")).to_have_value(",")
    expect(page.locator("#first-projects")).to_contain_text("3.50")
    assert_accessible(page)

    page.get_by_label("Name of the portfolio").fill("Obras")
    page.get_by_label("Years").fill("3")
    page.keyboard.press("Tab")
    expect(page.get_by_label("Years")).to_have_attribute("value", "3")  # as the server sent it back
    portfolio = finish(page)
    assert (portfolio.name, portfolio.years, portfolio.project_count) == ("Obras", 3, 2)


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
    ("name", "risk", "months", "verdict"),
    [
        ("toronto_2024.xlsx", "Count every project as 1", "", "4,473 projects costing 49,845,657.74"),
        ("madrid_2025.csv", "Count every project as 1", "", "198 projects costing 2,006,124,642.23"),
        ("ny_srf_multiyear.csv", "Score", "12", "1,088 projects costing 10,208,622,180"),
        ("minnesota_srf_2023.xlsx", "MDH 2023 PPL Points", "12", "216 projects costing 932,517,425"),
    ],
)
def test_published_plans(public_data, page, name, risk, months, verdict):
    page.goto("/import/")
    drop(page, (public_data / "plans" / name).read_bytes(), name)
    page.get_by_label("Risk", exact=True).select_option(label=risk)
    if months:
        page.get_by_label("Or, in months").fill(months)
        page.keyboard.press("Tab")
    expect(page.locator("#verdict")).to_contain_text(verdict)
    assert verdict.startswith(f"{finish(page).project_count:,} ")
