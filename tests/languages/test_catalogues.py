import subprocess
import sys

import pytest
from babel.messages import Catalog, pofile

from optimizer.messages import Amount, YearMonth
from portfolios import languages
from portfolios.spreadsheets import parse_month, parse_typed_amounts
from portfolios.spreadsheets.values.amounts import MARK_NAMES
from scripts.translations import ROOT, Source, faults, updated


def test_every_catalogue_is_complete():
    """In a process of its own, since tests declare `Template`s too."""
    command = [sys.executable, "-X", "utf8", "-m", "scripts.translations", "--check"]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, f"Run `python -m scripts.translations`.\n{done.stdout}{done.stderr}"


@pytest.mark.parametrize(
    ("english", "translation", "fault"),
    [
        ("Month %d: %s", "Mês %d: %s", None),
        ("Month %d: %s", "", "not translated"),
        ("Month %d: %s", "%s: mês %d", "placeholders differ"),
        ("%(name)s, cut", "%(nome)s, com corte", "placeholders differ"),
        ("{amount:money} over", "{amount} acima", "placeholders differ"),
        ("<strong>All</strong>", "<strong>Tudo", "placeholders differ"),
    ],
)
def test_a_missing_or_unfit_translation_is_a_fault(english, translation, fault):
    catalogue = Catalog("pt_BR")
    catalogue.add(english, translation)
    assert list(faults(catalogue, {Source((english,)): ""})) == ([f"{fault}: {english}"] if fault else [])


def test_a_reworded_template_keeps_its_translation_for_review():
    catalogue = Catalog("pt_BR")
    catalogue.add("dot", "ponto", context="cell.point")
    sources = {Source(("point",), "cell.point"): ""}
    assert list(faults(catalogue, sources)) == ["no longer used: dot", "not translated: point"]
    catalogue = updated(catalogue, sources)
    assert catalogue.get("point", "cell.point").string == "ponto"
    assert list(faults(catalogue, sources)) == ["reworded since it was translated: point"]


def test_a_language_takes_one_catalogue(client, analyst, portfolio, tmp_path, monkeypatch):
    polish = Catalog("pl", fuzzy=False)
    polish.add("Overview", "Przegląd")
    polish.add("point", "kropka", context="cell.point")
    polish.add("M mn mio million millions", "mln", context="sizes")
    polish.add("This plan has not been optimized.", "")
    with (tmp_path / "pl.po").open("wb") as file:
        pofile.write_po(file, polish)
    monkeypatch.setattr(languages, "FOLDER", tmp_path)

    client.force_login(analyst)
    assert ">polski<" in client.get("/").text
    page = client.get(portfolio.get_absolute_url(), headers={"Accept-Language": "pl"}).text
    assert all(text in page for text in ('lang="pl"', "Przegląd", "This plan has not been optimized."))
    with languages.speaking("pl"):
        assert str(MARK_NAMES["."]) == "kropka"
        shown = str(Amount(123456)), Amount(250_000_000).short
        assert shown == ("1\N{NO-BREAK SPACE}234,56", "2,50\N{NO-BREAK SPACE}mln")
        assert parse_typed_amounts(shown) == [123456, 250_000_000]
        assert (YearMonth(2027, 10).label, parse_month("paź 2027", 2027)) == ("paź 2027", 10)
