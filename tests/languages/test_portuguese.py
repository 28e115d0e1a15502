import io
from dataclasses import replace

import openpyxl
import pytest
from django.urls import reverse

from optimizer import evaluate
from optimizer.messages import Amount
from portfolios.forms.base import NumberField
from portfolios.languages import speaking
from portfolios.services import storage, tokens
from portfolios.spreadsheets import (
    AmountsError,
    ReadOptions,
    parse_month,
    parse_typed_amounts,
    read_plan,
    write_csv,
    write_xlsx,
)
from portfolios.templatetags.pps import project_url
from scripts.translations import ROOT
from tests.site.forms import fields_of, submit

PORTUGUESE = {"Accept-Language": "pt-BR,pt;q=0.9,en;q=0.8"}


@pytest.fixture
def client(client, analyst):
    client.force_login(analyst)
    return client


@pytest.fixture
def every_rule():
    return read_plan((ROOT / "examples" / "every-rule.xlsx").read_bytes()).problem


@pytest.fixture
def overspent(tiny):
    return replace(tiny, budgets={name: [123456, 0] for name in tiny.budgets})


@pytest.mark.parametrize(
    ("accepted", "chosen"),
    [("", "en"), ("pt-PT", "pt-br"), ("de,pt;q=0.5", "pt-br"), ("en-GB,pt", "en"), ("pt;q=0", "en")],
)
def test_the_browser_chooses(client, accepted, chosen):
    assert f'<html lang="{chosen}"' in client.get("/", headers={"Accept-Language": accepted}).text


def test_the_switch_outranks_the_browser_and_stays_on_the_site(client):
    assert client.post("/language/", {"language": "en", "next": "/runs/"}).url == "/runs/"
    assert client.post("/language/", {"language": "xx", "next": "//example.org/"}).url == "/"
    assert '<html lang="en"' in client.get("/", headers=PORTUGUESE).text


@pytest.mark.parametrize(
    ("typed", "cents"),
    [
        ("1.234,56", 123456),
        ("R$ 1.234", 123400),
        ("1234.5", 123450),
        ("900 mil", 900_000_00),
        ("900 mi", 900_000_000_00),
        ("1,234 mi", 1_234_000_00),
        ("R$ 1,5 bilhão", 1_500_000_000_00),
        ("2 milhões", 2_000_000_00),
        ("20 reais", 2000),
    ],
)
def test_typed_amounts_follow_the_language(typed, cents):
    with speaking("pt-br"):
        assert parse_typed_amounts([typed]) == [cents]


@pytest.mark.parametrize(("typed", "question"), [("1,234", "pode ser 1,234 ou 1234"), ("900M", "mil, mi, bi e tri")])
def test_an_ambiguous_amount_is_asked_about(typed, question):
    with speaking("pt-br"), pytest.raises(AmountsError, match=question):
        parse_typed_amounts([typed])


@pytest.mark.parametrize("phrase", ["1,5 mi por ano durante 3 anos", "R$ 1.500.000/ano, por 3 anos"])
def test_a_budget_is_said_in_portuguese(samples, phrase):
    with speaking("pt-br"):
        problem = read_plan((samples / "tiny.csv").read_bytes(), options=ReadOptions(budget=phrase)).problem
    assert [list(row) for row in problem.budgets.values()] == [[1_500_000_00] * 3]


def test_what_is_shown_reads_back(tiny):
    with speaking("pt-br"):
        assert Amount(4_985_000_000_000, "R$").short == "R$\N{NO-BREAK SPACE}49,85\N{NO-BREAK SPACE}bi"
        assert tiny.calendar.month_labels[1:3] == ["fev/2027", "mar/2027"]
        assert [parse_month(label, tiny.calendar) for label in tiny.calendar.month_labels] == list(range(1, 25))
        field = NumberField()
        assert (field.prepare_value(1.234), field.clean("1,234"), field.clean("1.234")) == ("1,234", 1.234, 1234)


def test_each_reader_of_one_plan_gets_their_own_language(client, analyst, store, overspent):
    portfolio = store(overspent)
    for headers, warning in [
        (PORTUGUESE, "CAPEX 2027 está 112.765,94 acima"),
        ({}, "CAPEX 2027 is 112,765.94 over"),
    ] * 2:
        assert warning in client.get(portfolio.get_absolute_url(), headers=headers).text
    bearer = {"Authorization": f"Bearer {tokens.issue(analyst, 'test', read_only=True)}"}
    assert "over budget" in client.get(f"/api/v1/portfolios/{portfolio.pk}/warnings", headers=PORTUGUESE | bearer).text
    with speaking("pt-br"):
        assert "over budget" in evaluate(overspent).breaches[0].message


def test_saving_an_unchanged_form_changes_nothing(client, store, every_rule):
    awkward = replace(every_rule.projects[0], risk=1.234)
    portfolio = store(replace(every_rule, projects=[awkward, *every_rule.projects[1:]], discount=1.125, criteria=()))
    before = storage.load(portfolio)
    client.cookies["django_language"] = "pt-br"
    page, action = (reverse(name, args=[portfolio.pk]) for name in ("assumptions", "assumptions_edit"))
    assert client.post(action, fields_of(client.get(page))).status_code == 302
    for url in [
        reverse("budgets", args=[portfolio.pk]),
        *(project_url(portfolio, each.number, "project_edit") for each in before.projects[::4]),
    ]:
        assert submit(client, url).status_code == 302, url
    portfolio.refresh_from_db()
    assert storage.load(portfolio) == before


def test_exports_import_back_in_either_language(every_rule):
    english, plain = write_xlsx(every_rule), write_csv(every_rule)
    with speaking("pt-br"):
        portuguese = write_xlsx(every_rule, baseline=replace(every_rule, projects=every_rule.projects[:-1]))
        assert write_csv(every_rule) == plain
        assert read_plan(english).problem == read_plan(portuguese).problem == every_rule
    assert read_plan(portuguese).problem == every_rule
    book = openpyxl.load_workbook(io.BytesIO(portuguese), read_only=True)
    assert {"Projects", "Budgets", "Settings", "Resumo", "Quadro para aprovação"} <= set(book.sheetnames)
    assert "Este plano contempla" in book["Resumo"]["A3"].value
