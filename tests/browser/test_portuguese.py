"""A Brazilian planner's first visit."""

from playwright.sync_api import expect

from portfolios.models import Portfolio
from portfolios.services import storage
from tests.browser.actions import press

OBRAS = """Código;Descrição;Risco;2027;2028
1;Subestação Norte;40,5;R$ 1.200.000,50;R$ 0,00
2;Linha Sul;12,25;R$ 900.000,00;R$ 0,00
3;Religadores;7;R$ 0,00;R$ 450.000,00
"""


def test_from_import_to_result(page, worker):
    page.goto("/import/")
    page.locator(".masthead summary").click()
    press(page, "Português Brasileiro")
    page.locator("[type=file]").set_input_files({"name": "obras.csv", "mimeType": "text/csv", "buffer": OBRAS.encode()})
    expect(page.get_by_text("3 projetos, com custo de")).to_contain_text("2.550.000,50")
    press(page, "Importar")

    press(page, "Projetos")
    page.locator("#sheet[data-ready]").wait_for()
    page.get_by_role("gridcell", name="12,25", exact=True).dblclick()
    expect(page.locator("#sheet-frame textarea, #sheet-frame input:focus").first).to_have_value("12,25")
    page.keyboard.press("ControlOrMeta+a")
    page.keyboard.type("1,125\n")
    press(page, "Salvar (1)")
    expect(page.get_by_text("Suas alterações foram salvas.")).to_be_visible()
    assert [project.risk for project in storage.load(Portfolio.objects.get()).projects] == [40.5, 1.125, 7]

    press(page, "Otimizar")
    budget = page.get_by_label("CAPEX 2027")
    expect(budget).to_have_value("2.100.000,50")
    budget.fill("1,500")
    budget.blur()
    expect(page.locator("[data-errors]")).to_contain_text("isto pode ser 1,500 ou 1500")
    budget.fill("1,3 mi")
    budget.blur()
    expect(budget).to_have_value("1.300.000")
    press(page, "Iniciar a otimização")
    expect(page.locator("#verdict")).to_contain_text("Este plano contempla 2 de 3 projetos e desembolsa R$ 1,65 mi")

    press(page, "Cronograma")
    expect(page.get_by_text("Todas as regras atendidas")).to_be_visible()
    expect(page.get_by_role("gridcell", name="jan/2028 a dez/2028")).to_be_visible()
    expect(page.get_by_role("img", name="Custo × orçamento")).to_contain_text("R$ 1,5 mi")
