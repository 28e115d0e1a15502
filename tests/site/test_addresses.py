"""People bookmark these and scripts fetch them. Add to the list, but never take from it."""

from django.urls import resolve

OF_A_PORTFOLIO = (
    "projects/ project/ schedule/ details/ frontier/ outlook/ report/ table/ history/ optimize/ export.xlsx export.csv"
)
PROMISED = [
    *("/", "/healthz", "/login/", "/admin/", "/import/", "/template.xlsx", "/bin/", "/compare/", "/compare.xlsx"),
    *("/runs/", "/runs/1/", "/runs/1/input.xlsx", "/portfolios/1/"),
    *("/account/tokens/", "/api/v1/docs", "/api/v1/openapi.json", "/sso/login/", "/sso/callback/"),
    *(f"/portfolios/1/{page}" for page in OF_A_PORTFOLIO.split()),
    *("/portfolios/1/roll/", "/portfolios/1/actuals/", "/portfolios/1/actuals.xlsx"),
]


def test_promised_addresses_lead_to_pages_of_their_own():
    assert len({resolve(address).view_name for address in PROMISED}) == len(PROMISED)
