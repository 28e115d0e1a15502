"""What the script of any grid is answered."""

from collections.abc import Callable

from django.http import HttpResponse, JsonResponse
from django.utils.text import capfirst

from portfolios.forms.grid import DraftForm, Faults


def listed_faults(faults: Faults, title_of: Callable[[str], str]) -> list[dict[str, str]]:
    return [
        {"row": row, "column": column, "title": title_of(column), "message": capfirst(message)}
        for (row, column), message in faults.items()
    ]


def refusal_of(form: DraftForm) -> HttpResponse:
    return JsonResponse({"refusal": " ".join(str(error) for errors in form.errors.values() for error in errors)})
