"""An upload's preview and faults with their messages in words. Release 1.0 stored the words, which pass unchanged."""

from collections.abc import Iterable
from typing import Any

from optimizer.messages import Amount, text_from_data
from optimizer.model import Calendar


def preview_in_words(preview: dict[str, Any]) -> dict[str, Any]:
    shown = preview | {"questions": _in_words(preview.get("questions", []))}
    offered = preview.get("choices") or [[] for _ in shown["questions"]]
    shown["asked"] = [
        (question, [choice | {"label": str(text_from_data(choice["label"]))} for choice in choices])
        for question, choices in zip(shown["questions"], offered, strict=True)
    ]
    if plan := preview.get("plan"):
        shown["plan"] = plan | {
            "calendar": Calendar(plan["first_year"], year_starts=plan.get("year_starts", 1)),
            "score_name": str(text_from_data(plan.get("score_name", ""))),
            "shown_cost": str(Amount(plan["cost"], plan.get("currency", ""), plan.get("units", 1))),
            "set_aside": [(str(text_from_data(reason)), cents) for reason, cents in plan.get("set_aside", [])],
            "budgets": str(text_from_data(plan["budgets"])),
            "warnings": _in_words(plan["warnings"]),
            "skipped": rows_in_words(plan["skipped"]),
        }
    return shown


def rows_in_words(rows: Iterable[list[Any]]) -> list[list[str]]:
    return [_in_words(row) for row in rows]


def _in_words(texts: list[Any]) -> list[str]:
    return [str(text) for text in text_from_data(texts)]
